using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>
/// The kernel's dot products in 16-bit integers, of which one instruction multiplies twice as many. Each result is
/// raised by all that rounding can have cost it, here and in the kernel, and so is a bound on the kernel's own.
/// </summary>
internal sealed unsafe class CoarsePanels
{
    /// <summary>With fewer dimensions, rounding a row and scaling the results take most of what is saved.</summary>
    private const int FewestDimensions = 32;

    /// <summary>Every row is scaled to this length, so no number overflows 16 bits and no sum 32.</summary>
    private const double Length = 32_000;

    /// <summary>Twice the relative error of one operation in single precision.</summary>
    private const double Rounding = 1.0 / (1 << 23);

    /// <summary>Shorter rows are rounded as if they had this length, which keeps their scales normal numbers.</summary>
    private const double Shortest = 1e-12;

    /// <summary>A coarse tile begins with each row's offset, scale and allowance for rounding.</summary>
    private const int Header = 3 * Tiles.Height;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int dimensions;
    private readonly AlignedFloats panels;
    private readonly float[] scales;
    private readonly double worstError;

    /// <param name="exact">The kernel's panels.</param>
    public CoarsePanels(ReadOnlySpan<float> exact, int dimensions)
    {
        this.dimensions = dimensions;
        scales = new float[exact.Length / dimensions];
        panels = new(scales.Length * Pairs);
        for (var row = 0; row < scales.Length; row++)
        {
            var panel = row & -Tiles.Panel;
            var lane = row % Tiles.Panel;
            var into = MemoryMarshal.Cast<float, int>(panels.Span)[((panel * Pairs) + lane)..];
            (scales[row], var error) = Round(exact[((panel * dimensions) + lane)..], into, Tiles.Panel);
            worstError = Math.Max(worstError, error);
        }
    }

    private int Pairs => (dimensions + 1) / 2;

    public static bool Suit(Form form, int dimensions) =>
        form == Form.Dot && dimensions >= FewestDimensions && Avx512BW.IsSupported && Vector512.IsHardwareAccelerated;

    /// <summary>Turns one of the kernel's tiles into a coarse one, in place.</summary>
    [MethodImpl(Hot)]
    public void Coarsen(Span<float> tile)
    {
        using var copy = new Rented<float>(tile.Length);
        tile.CopyTo(copy.Span);
        var whole = MemoryMarshal.Cast<float, int>(tile);
        var drift = (dimensions + 8) * Rounding;
        for (var row = 0; row < Tiles.Height; row++)
        {
            var (scale, error) = Round(copy.Span[(Tiles.Height + row)..], whole[(Header + row)..], Tiles.Height);
            var allowance = ((error + worstError) * Length) + (error * worstError) + (drift * Length * Length);
            tile[row] += (float)(drift * Math.Abs(tile[row]));
            tile[Tiles.Height + row] = scale;
            whole[(2 * Tiles.Height) + row] = (int)Math.Ceiling(allowance);
        }
    }

    /// <summary>As <see cref="Tiles.Similarities"/>, for the reference rows from <paramref name="first"/> on.</summary>
    [MethodImpl(Hot)]
    public void Similarities(float* tile, int first, int count, float* into)
    {
        fixed (float* all = panels.Span)
        fixed (float* scale = scales)
        {
            for (var at = 0; at < count; at += Tiles.Panel)
            {
                Dots(tile, (int*)all + ((long)(first + at) * Pairs), scale + first + at, Pairs, into + at, count);
            }
        }
    }

    /// <summary>Six rows by a panel, with every sum in a register.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Dots(float* tile, int* panel, float* scales, int pairs, float* into, int stride)
    {
        var allowances = (int*)tile + (2 * Tiles.Height);
        var a = new Sums(allowances[0]);
        var b = new Sums(allowances[1]);
        var c = new Sums(allowances[2]);
        var d = new Sums(allowances[3]);
        var e = new Sums(allowances[4]);
        var f = new Sums(allowances[5]);
        var end = (int*)tile + Header + (pairs * Tiles.Height);
        for (var s = (int*)tile + Header; s < end; s += Tiles.Height, panel += Tiles.Panel)
        {
            var r = (Vector512<short>*)panel;
            var r0 = r[0];
            var r1 = r[1];
            var r2 = r[2];
            var r3 = r[3];
            a.Add(s[0], r0, r1, r2, r3);
            b.Add(s[1], r0, r1, r2, r3);
            c.Add(s[2], r0, r1, r2, r3);
            d.Add(s[3], r0, r1, r2, r3);
            e.Add(s[4], r0, r1, r2, r3);
            f.Add(s[5], r0, r1, r2, r3);
        }

        a.Store(tile, scales, into);
        b.Store(tile + 1, scales, into + stride);
        c.Store(tile + 2, scales, into + (2 * stride));
        d.Store(tile + 3, scales, into + (3 * stride));
        e.Store(tile + 4, scales, into + (4 * stride));
        f.Store(tile + 5, scales, into + (5 * stride));
    }

    /// <summary>Writes a row as pairs of whole numbers. Returns what 1 stands for, and the error's length.</summary>
    [MethodImpl(Hot)]
    private (float Scale, double Error) Round(ReadOnlySpan<float> row, Span<int> pairs, int stride)
    {
        var squares = 0.0;
        for (var i = 0; i < dimensions; i++)
        {
            squares += (double)row[i * stride] * row[i * stride];
        }

        var scale = (float)(Math.Max(Math.Sqrt(squares), Shortest) / Length);
        var factor = 1.0 / scale;
        var errors = 0.0;
        for (var i = 0; i < dimensions; i++)
        {
            var scaled = row[i * stride] * factor;
            var whole = Math.Round(scaled);
            errors += (scaled - whole) * (scaled - whole);
            var bits = double.ConvertToIntegerNative<int>(whole);
            pairs[i / 2 * stride] = i % 2 == 0 ? (ushort)bits : pairs[i / 2 * stride] | (bits << 16);
        }

        return (scale, Math.Sqrt(errors));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Sums(int allowance)
    {
        private Vector512<int> sum0 = Vector512.Create(allowance);
        private Vector512<int> sum1 = Vector512.Create(allowance);
        private Vector512<int> sum2 = Vector512.Create(allowance);
        private Vector512<int> sum3 = Vector512.Create(allowance);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int pair, Vector512<short> r0, Vector512<short> r1, Vector512<short> r2, Vector512<short> r3)
        {
            var s = Vector512.Create(pair).AsInt16();
            sum0 += Avx512BW.MultiplyAddAdjacent(s, r0);
            sum1 += Avx512BW.MultiplyAddAdjacent(s, r1);
            sum2 += Avx512BW.MultiplyAddAdjacent(s, r2);
            sum3 += Avx512BW.MultiplyAddAdjacent(s, r3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* header, float* scales, float* into)
        {
            var offset = Vector512.Create(header[0]);
            var scale = Vector512.Create(header[Tiles.Height]);
            var ofPanel = (Vector512<float>*)scales;
            var found = (Vector512<float>*)into;
            found[0] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum0), scale * ofPanel[0], offset);
            found[1] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum1), scale * ofPanel[1], offset);
            found[2] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum2), scale * ofPanel[2], offset);
            found[3] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum3), scale * ofPanel[3], offset);
        }
    }
}
