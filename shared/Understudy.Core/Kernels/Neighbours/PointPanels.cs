using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>
/// Points held transposed, and their squared distances to others. These come from differences and not from dot
/// products, which would cancel between near neighbours and leave equal rows apart.
/// </summary>
internal sealed unsafe class PointPanels
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly AlignedFloats panels;
    private readonly int dimensions;

    /// <param name="places">A multiple of <see cref="Tiles.Panel"/>.</param>
    public PointPanels(int places, int dimensions)
    {
        this.dimensions = dimensions;
        panels = new(checked(places * dimensions));

        // No comparison holds for the distance to an empty place.
        panels.Span.Fill(float.NaN);
    }

    public static int Padded(int count) => (count + Tiles.Panel - 1) & -Tiles.Panel;

    [MethodImpl(Hot)]
    public void Set(int place, ReadOnlySpan<float> point)
    {
        var lane = panels.Span[(((place & -Tiles.Panel) * dimensions) + (place % Tiles.Panel))..];
        for (var i = 0; i < point.Length; i++)
        {
            lane[i * Tiles.Panel] = point[i];
        }
    }

    /// <summary>Writes a row of <paramref name="count"/> squared distances for each point of a tile.</summary>
    /// <param name="points">Point after point.</param>
    /// <param name="tile">Which of them; at most <see cref="Tiles.Height"/>.</param>
    /// <param name="first">The first place, at the start of a panel.</param>
    /// <param name="count">Places, in whole panels.</param>
    /// <param name="into">Has room for a full tile.</param>
    [MethodImpl(Hot)]
    public void Distances(ReadOnlySpan<float> points, ReadOnlySpan<int> tile, int first, int count, Span<float> into)
    {
        var from = stackalloc float*[Tiles.Height];
        fixed (float* all = points)
        fixed (float* held = panels.Span.Slice(first * dimensions, count * dimensions))
        fixed (float* found = into[..(Tiles.Height * count)])
        {
            for (var i = 0; i < Tiles.Height; i++)
            {
                from[i] = all + ((long)tile[Math.Min(i, tile.Length - 1)] * dimensions);
            }

            if (Vector512.IsHardwareAccelerated)
            {
                Loops<Lanes512, Vector512<float>>.Distances(from, held, dimensions, count, found);
            }
            else if (Vector256.IsHardwareAccelerated)
            {
                Loops<Lanes256, Vector256<float>>.Distances(from, held, dimensions, count, found);
            }
            else
            {
                Loops<Lanes128, Vector128<float>>.Distances(from, held, dimensions, count, found);
            }
        }
    }

    private static class Loops<TLanes, TVector>
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        /// <summary>Six points by two vectors of places at a time, with every sum in a register.</summary>
        [MethodImpl(Hot | MethodImplOptions.NoInlining)]
        public static void Distances(float** points, float* panels, int dimensions, int count, float* into)
        {
            var a = points[0];
            var b = points[1];
            var c = points[2];
            var d = points[3];
            var e = points[4];
            var f = points[5];
            for (var at = 0; at < count; at += 2 * TLanes.Count)
            {
                Sums ofA = default;
                Sums ofB = default;
                Sums ofC = default;
                Sums ofD = default;
                Sums ofE = default;
                Sums ofF = default;
                var panel = panels + ((long)(at & -Tiles.Panel) * dimensions) + (at % Tiles.Panel);
                for (nint i = 0; i < dimensions; i++, panel += Tiles.Panel)
                {
                    var low = ((TVector*)panel)[0];
                    var high = ((TVector*)panel)[1];
                    ofA.Add(a[i], low, high);
                    ofB.Add(b[i], low, high);
                    ofC.Add(c[i], low, high);
                    ofD.Add(d[i], low, high);
                    ofE.Add(e[i], low, high);
                    ofF.Add(f[i], low, high);
                }

                ofA.Store(into + at);
                ofB.Store(into + at + count);
                ofC.Store(into + at + (2 * count));
                ofD.Store(into + at + (3 * count));
                ofE.Store(into + at + (4 * count));
                ofF.Store(into + at + (5 * count));
            }
        }

        private struct Sums
        {
            private TVector ofLow;
            private TVector ofHigh;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public void Add(float value, TVector low, TVector high)
            {
                var own = TLanes.Broadcast(value);
                var fromLow = TLanes.Subtract(low, own);
                var fromHigh = TLanes.Subtract(high, own);
                ofLow = TLanes.MultiplyAdd(fromLow, fromLow, ofLow);
                ofHigh = TLanes.MultiplyAdd(fromHigh, fromHigh, ofHigh);
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public readonly void Store(float* into)
            {
                ((TVector*)into)[0] = ofLow;
                ((TVector*)into)[1] = ofHigh;
            }
        }
    }
}
