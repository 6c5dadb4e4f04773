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

    /// <summary>The kernel adds in single precision, and in another order.</summary>
    private const double SumRounding = 4e-6;

    private readonly Screen screen;
    private readonly float[][] bests;
    private readonly float[] lowest;
    private readonly float[][] leads;
    private readonly Vector256<ulong>[] cellsOfPanel;

    public ScreenedSums(Screen screen, float[][] bests)
    {
        this.screen = screen;
        this.bests = Array.ConvertAll(bests, best => screen.InOrder(best, padding: float.PositiveInfinity));
        lowest = Kernel.Lowest(this.bests);
        leads = Leads([.. lowest.Zip(screen.Weights, Unweighted)]);
        cellsOfPanel =
        [
            .. Enumerable
                .Range(0, screen.Padded / Tiles.Panel)
                .Select(panel => screen.Cells.InPanel(panel * Tiles.Panel)),
        ];
    }

    private static ReadOnlySpan<int> WholeTile => [0, 1, 2, 3, 4, 5];

    /// <summary>For each of the bests and each row, a bound on Σᵣ max(0, sim(r, row) − best[r]).</summary>
    public double[][] Of(RowPacker pack, int[] rows)
    {
        var sums = Array.ConvertAll(bests, _ => new double[rows.Length]);
        Threads.ForRanges(rows.Length, BlockRows, (first, count) =>
            AddBlock(pack, rows.AsSpan(first, count), sums, first)
        );
        Array.ForEach(sums, found => Doubles.Scale(found, 1 + SumRounding));
        return sums;
    }

    /// <summary>What a similarity must pass before it is weighed.</summary>
    private static double Unweighted(float best, float weight) =>
        weight > 0 ? (double)best / weight
        : best < 0 ? double.NegativeInfinity
        : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Above(Vector512<float> similarities, Vector512<float> best) =>
        Vector512.MaxNative(similarities - best, Vector512<float>.Zero);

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
    private void AddBlock(RowPacker pack, ReadOnlySpan<int> rows, double[][] sums, int firstRow)
    {
        using var coarse = screen.Panels.NewRows(rows.Length);
        using var open = new Rented<Vector256<ulong>>(rows.Length);
        Prepare(pack, rows, coarse, open.Span);

        var scratch = stackalloc float[(Tiles.Height * Tiles.Panel) + 16];
        var found = (float*)(((nint)scratch + 63) & ~63);
        Span<int> needing = stackalloc int[BlockRows];
        for (var first = 0; first < screen.Padded; first += Tiles.Panel)
        {
            var count = Needing(cellsOfPanel[first / Tiles.Panel], open.Span, needing);
            for (var at = 0; at < count; at += Tiles.Height)
            {
                var tile = needing[at..Math.Min(count, at + Tiles.Height)];
                screen.Panels.Dots(coarse, tile, first, found, Tiles.Panel);
                AddTile((Vector512<float>*)found, tile, first, sums, firstRow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Needing(Vector256<ulong> cells, ReadOnlySpan<Vector256<ulong>> open, Span<int> places)
    {
        var count = 0;
        for (var place = 0; place < open.Length; place++)
        {
            places[count] = place;
            count += (open[place] & cells) == Vector256<ulong>.Zero ? 0 : 1;
        }

        return count;
    }

    /// <summary>Rounds the rows, and finds the cells that each may serve.</summary>
    [SkipLocalsInit]
    [MethodImpl(Hot)]
    private void Prepare(RowPacker pack, ReadOnlySpan<int> rows, CoarseRows coarse, Span<Vector256<ulong>> open)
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
    [MethodImpl(Hot)]
    private void AddTile(Vector512<float>* found, ReadOnlySpan<int> tile, int first, double[][] sums, int firstRow)
    {
        var weights = Panel.At(screen.Weights, first);
        var least = Panel.At(lowest, first);
        foreach (var place in tile)
        {
            var similarities = new Panel(
                found[0] * weights.A,
                found[1] * weights.B,
                found[2] * weights.C,
                found[3] * weights.D
            );
            found += 4;
            var excess = similarities.Above(least);
            if (bests.Length == 1)
            {
                sums[0][firstRow + place] += Vector512.Sum(excess);
            }
            else if (excess != Vector512<float>.Zero)
            {
                for (var set = 0; set < bests.Length; set++)
                {
                    sums[set][firstRow + place] += Vector512.Sum(similarities.Above(Panel.At(bests[set], first)));
                }
            }
        }
    }

    private readonly record struct Panel(Vector512<float> A, Vector512<float> B, Vector512<float> C, Vector512<float> D)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Panel At(float[] numbers, int first) => Unsafe.As<float, Panel>(ref numbers[first]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<float> Above(Panel best) =>
            ScreenedSums.Above(A, best.A)
            + ScreenedSums.Above(B, best.B)
            + (ScreenedSums.Above(C, best.C) + ScreenedSums.Above(D, best.D));
    }
}
