using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Understudy.Kernels;

/// <summary>
/// The kernel's dot products in 16-bit integers, of which one instruction multiplies twice as many. Each result is
/// raised by all that rounding can have cost it, here and in the kernel, and so is a bound on the kernel's own.
/// </summary>
internal sealed unsafe class CoarsePanels
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int dimensions;
    private readonly int pairs;
    private readonly AlignedFloats panels;
    private readonly float[] scales;
    private double worstError;

    /// <param name="places">A multiple of <see cref="Tiles.Panel"/>. They hold zeros until they are set.</param>
    public CoarsePanels(int places, int dimensions)
    {
        this.dimensions = dimensions;
        pairs = CoarseRows.PairsOf(dimensions);
        scales = new float[places];
        panels = new(places * pairs);
    }

    public static bool AreSupported => Avx512BW.IsSupported && Vector512.IsHardwareAccelerated;

    /// <summary>All places must be set before any rows are made.</summary>
    public void Set(int place, ReadOnlySpan<double> point)
    {
        var whole = new int[pairs];
        (scales[place], var error) = CoarseRows.Round(point, whole);
        worstError = Math.Max(worstError, error);
        var lane = MemoryMarshal.Cast<float, int>(panels.Span)[
            (((place & -Tiles.Panel) * pairs) + (place % Tiles.Panel))..
        ];
        for (var pair = 0; pair < pairs; pair++)
        {
            lane[pair * Tiles.Panel] = whole[pair];
        }
    }

    public CoarseRows NewRows(int count) => new(count, dimensions, worstError);

    /// <summary>Writes a panel of bounds on offset + r·s for each row of a tile. Every sum has a register.</summary>
    /// <param name="tile">Places among the rows; at most <see cref="Tiles.Height"/>.</param>
    /// <param name="first">The panel's first place.</param>
    /// <param name="into">Has room for a full tile, a row of it every <paramref name="stride"/>.</param>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public void Dots(CoarseRows rows, ReadOnlySpan<int> tile, int first, float* into, int stride)
    {
        fixed (int* allRows = rows.Words)
        fixed (float* allPanels = panels.Span)
        fixed (float* scale = &scales[first])
        {
            var last = tile.Length - 1;
            var rowA = allRows + (tile[0] * rows.Stride);
            var rowB = allRows + (tile[Math.Min(1, last)] * rows.Stride);
            var rowC = allRows + (tile[Math.Min(2, last)] * rows.Stride);
            var rowD = allRows + (tile[Math.Min(3, last)] * rows.Stride);
            var rowE = allRows + (tile[Math.Min(4, last)] * rows.Stride);
            var rowF = allRows + (tile[last] * rows.Stride);
            var a = new Sums(rowA[CoarseRows.Allowance]);
            var b = new Sums(rowB[CoarseRows.Allowance]);
            var c = new Sums(rowC[CoarseRows.Allowance]);
            var d = new Sums(rowD[CoarseRows.Allowance]);
            var e = new Sums(rowE[CoarseRows.Allowance]);
            var f = new Sums(rowF[CoarseRows.Allowance]);
            var r = (Vector512<short>*)(allPanels + ((long)first * pairs));
            for (nint word = CoarseRows.Header, end = word + pairs; word < end; word++, r += 4)
            {
                var r0 = r[0];
                var r1 = r[1];
                var r2 = r[2];
                var r3 = r[3];
                a.Add(rowA[word], r0, r1, r2, r3);
                b.Add(rowB[word], r0, r1, r2, r3);
                c.Add(rowC[word], r0, r1, r2, r3);
                d.Add(rowD[word], r0, r1, r2, r3);
                e.Add(rowE[word], r0, r1, r2, r3);
                f.Add(rowF[word], r0, r1, r2, r3);
            }

            a.Store((float*)rowA, scale, into);
            b.Store((float*)rowB, scale, into + stride);
            c.Store((float*)rowC, scale, into + (2 * stride));
            d.Store((float*)rowD, scale, into + (3 * stride));
            e.Store((float*)rowE, scale, into + (4 * stride));
            f.Store((float*)rowF, scale, into + (5 * stride));
        }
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
            var offset = Vector512.Create(header[CoarseRows.Offset]);
            var scale = Vector512.Create(header[CoarseRows.Scale]);
            var ofPanel = (Vector512<float>*)scales;
            var found = (Vector512<float>*)into;
            found[0] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum0), scale * ofPanel[0], offset);
            found[1] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum1), scale * ofPanel[1], offset);
            found[2] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum2), scale * ofPanel[2], offset);
            found[3] = Vector512.FusedMultiplyAdd(Vector512.ConvertToSingle(sum3), scale * ofPanel[3], offset);
        }
    }
}
