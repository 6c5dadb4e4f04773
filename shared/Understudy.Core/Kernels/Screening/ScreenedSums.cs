using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>
/// Upper bounds on what <see cref="Kernel.Excess(RowPacker, int[], float[][], Finisher?)"/> gives for some fixed bests.
/// A row's bounds do not depend on the other rows in the call.
/// </summary>
internal sealed unsafe class ScreenedSums
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>A panel comes from far memory once for so many rows, of which only some may need it.</summary>
    private const int BlockRows = 64 * Tiles.Height;

    private readonly Screen screen;
    private readonly float[][] bests;
    private readonly float[] lowest;
    private readonly float[][] leads;

    public ScreenedSums(Screen screen, float[][] bests)
    {
        this.screen = screen;
        this.bests = Array.ConvertAll(bests, best => screen.InOrder(best, padding: float.PositiveInfinity));
        lowest = Kernel.Lowest(this.bests);
        leads = Leads([.. lowest.Select((best, place) => Unweighted(best, screen.Weights?[place] ?? 1))]);
    }

    private static ReadOnlySpan<int> WholeTile => [0, 1, 2, 3, 4, 5];

    /// <summary>For each of the bests and each row, a bound on Σᵣ max(0, sim(r, row) − best[r]).</summary>
    /// <param name="prefetch">Is told of a row shortly before it is packed.</param>
    public double[][] Of(RowPacker pack, int[] rows, Action<int> prefetch)
    {
        var sums = Array.ConvertAll(bests, _ => new double[rows.Length]);
        Threads.ForRanges(rows.Length, BlockRows, (first, count) =>
            AddBlock(pack, rows.AsSpan(first, count), prefetch, sums, first)
        );

        return sums;
    }

    /// <summary>What a similarity must pass before it is weighed.</summary>
    private static double Unweighted(float best, float weight) =>
        weight > 0 ? (double)best / weight
        : best < 0 ? double.NegativeInfinity
        : double.PositiveInfinity;

    private float[][] Leads(double[] levels)
    {
        var centres = screen.Cells.Stretched;
        var found = new float[centres.Count][];
        using var dots = new Rented<float>(Tiles.Height * screen.Padded);
        using var rows = screen.Panels.NewRows(Tiles.Height);
        for (var home = 0; home < found.Length; home += Tiles.Height)
        {
            var tile = WholeTile[..Math.Min(Tiles.Height, found.Length - home)];
            foreach (var i in tile)
            {
                rows.Set(i, 0, centres[home + i]);
            }

            Dots(rows, tile, 0, screen.Padded, dots.Span);
            foreach (var i in tile)
            {
                found[home + i] = screen.Cells.Leads(home + i, dots.Span[(i * screen.Padded)..], levels);
            }
        }

        return found;
    }

    private void Dots(CoarseRows rows, ReadOnlySpan<int> tile, int first, int count, Span<float> into)
    {
        fixed (float* found = into)
        {
            for (var at = 0; at < count; at += Tiles.Panel)
            {
                screen.Panels.Dots(rows, tile, first + at, found + at, count);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(Hot)]
    private void AddBlock(RowPacker pack, ReadOnlySpan<int> rows, Action<int> prefetch, double[][] sums, int firstRow)
    {
        using var coarse = screen.Panels.NewRows(rows.Length);
        using var open = new Rented<Vector256<ulong>>(rows.Length);
        Prepare(pack, rows, prefetch, coarse, open.Span);

        var scratch = stackalloc float[(Tiles.Height * Tiles.Panel) + 16];
        var found = (float*)(((nint)scratch + 63) & ~63);
        Span<int> needing = stackalloc int[BlockRows];
        using var lanes = new Rented<Vector512<float>>(rows.Length * bests.Length);
        lanes.Span.Clear();
        for (var first = 0; first < screen.Padded; first += Tiles.Panel)
        {
            var count = Needing(screen.Cells.InPanel(first / Tiles.Panel), open.Span, needing);
            for (var at = 0; at < count; at += Tiles.Height)
            {
                var tile = needing[at..Math.Min(count, at + Tiles.Height)];
                screen.Panels.Dots(coarse, tile, first, found, Tiles.Panel);
                AddTile((Vector512<float>*)found, tile, first, lanes.Span);
            }
        }

        // Both this and the kernel add in single precision, and in different orders.
        var rounding = 1 + CoarseRows.DriftOf((screen.Padded / Tiles.Panel) + Tiles.Panel);
        for (var at = 0; at < lanes.Span.Length; at++)
        {
            var (place, set) = int.DivRem(at, bests.Length);
            sums[set][firstRow + place] = rounding * Vector512.Sum(lanes.Span[at]);
        }
    }

    /// <summary>Lists the rows that have one of the cells open, without a branch to mispredict.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static int Needing(Vector256<ulong> cells, ReadOnlySpan<Vector256<ulong>> open, Span<int> places)
    {
        var count = 0;
        for (var place = 0; place < open.Length; place++)
        {
            places[count] = place;
            count += Unsafe.BitCast<bool, byte>((open[place] & cells) != Vector256<ulong>.Zero);
        }

        return count;
    }

    /// <summary>Rounds the rows, and finds the cells that each may serve.</summary>
    [SkipLocalsInit]
    [MethodImpl(Hot)]
    private void Prepare(
        RowPacker pack,
        ReadOnlySpan<int> rows,
        Action<int> prefetch,
        CoarseRows coarse,
        Span<Vector256<ulong>> open
    )
    {
        var width = screen.Dimensions;
        using var points = new Rented<double>(Tiles.Height * width);
        Span<float> dots = stackalloc float[Tiles.Height * ScreenCells.Most];
        Span<double> offsets = stackalloc double[Tiles.Height];
        Span<int> tile = stackalloc int[Tiles.Height];
        for (var first = 0; first < rows.Length; first += Tiles.Height)
        {
            var count = Math.Min(Tiles.Height, rows.Length - first);
            for (var i = 0; i < count; i++)
            {
                prefetch(rows[Math.Min(first + i + Tiles.Height, rows.Length - 1)]);
                tile[i] = first + i;
                offsets[i] = pack(rows[first + i], points.Span.Slice(i * width, width));
                coarse.Set(first + i, offsets[i], points.Span.Slice(i * width, width));
            }

            Dots(coarse, tile[..count], screen.Padded, ScreenCells.Most, dots);
            for (var i = 0; i < count; i++)
            {
                var point = points.Span.Slice(i * width, width);
                open[first + i] = screen.Cells.Open(point, offsets[i], dots[(i * ScreenCells.Most)..], leads);
            }
        }
    }

    /// <param name="found">A panel's four vectors for each row of the tile.</param>
    /// <param name="sums">By row, then by set.</param>
    [MethodImpl(Hot)]
    private void AddTile(Vector512<float>* found, ReadOnlySpan<int> tile, int first, Span<Vector512<float>> sums)
    {
        for (var at = 0; screen.Weights is { } weights && at < 4 * tile.Length; at++)
        {
            found[at] *= Vector512.LoadUnsafe(in weights[first + (at % 4 * Vector512<float>.Count)]);
        }

        ref var least = ref lowest[first];
        var sets = bests.Length;
        for (var i = 0; i < tile.Length; i++, found += 4)
        {
            var excess = Excess(found, ref least);
            if (sets == 1)
            {
                sums[tile[i]] += excess;
            }
            else if (excess != Vector512<float>.Zero)
            {
                for (var set = 0; set < sets; set++)
                {
                    sums[(tile[i] * sets) + set] += Excess(found, ref bests[set][first]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Excess(Vector512<float>* panel, ref float best) =>
        Above(panel[0], ref best, 0)
        + Above(panel[1], ref best, 1)
        + (Above(panel[2], ref best, 2) + Above(panel[3], ref best, 3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Above(Vector512<float> similarities, ref float best, uint vector) =>
        Vector512.MaxNative(
            similarities - Vector512.LoadUnsafe(ref best, vector * (uint)Vector512<float>.Count),
            Vector512<float>.Zero
        );
}
