using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>Writes the dissimilarities of some rows, each row's padded to whole panels.</summary>
internal delegate void DoubleTile(ReadOnlySpan<int> rows, Span<double> into);

/// <summary>
/// Similarities that are worked out and added up in double precision. Each is (origin − dissimilarity) ÷ unit, and is
/// rounded to single precision only then, so a short distance keeps its digits beside a long one.
/// </summary>
/// <param name="count">How many a row has.</param>
/// <param name="cost">The cycles of one row.</param>
internal sealed class DoubleRows(int count, DoubleTile write, double origin, double unit, long cost, Finisher? finish)
    : SimilaritySource
{
    /// <summary>Leaves room for weights and sums.</summary>
    private const double Largest = 1e30;

    public override int Count => count;

    public override bool IsQuick => false;

    public override bool SumsInDouble => true;

    public override int Tile => Tiles.Height;

    public override long Cost => cost;

    public override void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take)
    {
        using var found = new Rented<double>(Math.Min(Tile, rows.Length) * Padded);
        using var similarities = new Rented<float>(Padded);
        for (var first = 0; first < rows.Length; first += Tile)
        {
            var tile = rows.Slice(first, Math.Min(Tile, rows.Length - first));
            write(tile, found.Span);
            for (var i = 0; i < tile.Length; i++)
            {
                Narrow(found.Span.Slice(i * Padded, Padded), similarities.Span);
                similarities.Span[count..].Clear();
                finish?.Invoke(similarities.Span, 0);
                take(similarities.Span, first + i);
            }
        }
    }

    public override double[][] Excess(int[] rows, float[][] bests)
    {
        var sums = Array.ConvertAll(bests, _ => new double[rows.Length]);
        ReadAll(rows, (similarities, place) =>
        {
            for (var set = 0; set < bests.Length; set++)
            {
                sums[set][place] = Excess(similarities, bests[set]);
            }
        });
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(ReadOnlySpan<double> dissimilarities, Span<float> similarities)
    {
        var from = MemoryMarshal.Cast<double, Vector512<double>>(dissimilarities);
        var into = MemoryMarshal.Cast<float, Vector512<float>>(similarities);
        var origins = Vector512.Create(origin);
        var perUnit = Vector512.Create(1 / unit);
        var largest = Vector512.Create(Largest);
        for (var at = 0; at < into.Length; at++)
        {
            into[at] = Vector512.Narrow(
                Vector512.ClampNative((origins - from[2 * at]) * perUnit, -largest, largest),
                Vector512.ClampNative((origins - from[(2 * at) + 1]) * perUnit, -largest, largest)
            );
        }
    }
}
