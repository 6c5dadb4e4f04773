using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Kernels;

/// <summary>The similarities of a block's rows to the reference: computed when asked for, or kept.</summary>
internal abstract class SimilarityRows
{
    /// <summary>From so many columns on, working a similarity out takes several times as long as fetching it.</summary>
    public const int ManyColumns = 128;

    /// <summary>The most memory that kept similarities take; twice that with <see cref="ManyColumns"/>.</summary>
    private const long MostBytes = 160L << 20;

    /// <summary>Cycles of reading below which starting threads takes longer than they save.</summary>
    private const long WorthThreads = 1 << 20;

    private const int BatchRows = 8 * Tiles.Height;

    public virtual int Tile => 1;

    public abstract long Cost { get; }

    public virtual long KeptBytes => 0;

    /// <summary>Whether sums keep what tells two rows apart, however far below both the bests lie.</summary>
    public virtual bool SumsInDouble => false;

    /// <summary>These, or their source if they leave out the negative ones.</summary>
    public virtual SimilarityRows Unclipped => this;

    /// <summary>Whichever is quickest to score again and again, within <see cref="MostBytes"/>.</summary>
    /// <param name="ignoresNegative">Whether similarities below 0 are worth nothing.</param>
    public static SimilarityRows Keep(SimilaritySource computed, int count, bool ignoresNegative)
    {
        var positive = 0L;
        var probes = Ranking.Spread(count, 48);
        computed.Read(probes, (row, _) => positive += SparseRows.CountPositive(row[..computed.Count]));
        var perRow = positive / Math.Max(1, probes.Length);
        if (ignoresNegative && perRow * 12 < computed.Count && perRow * 8 * count <= MostBytes)
        {
            return new SparseRows(computed, count);
        }

        var room = computed is ComputedRows { Dimensions: >= ManyColumns } ? 2 * MostBytes : MostBytes;
        return !computed.IsQuick && 4L * computed.Padded * count <= room ? new DenseRows(computed, count) : computed;
    }

    /// <summary>
    /// Hands over each row's similarities, negative ones too, padded to whole panels, with its place among the rows.
    /// </summary>
    public abstract void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take);

    /// <summary>As <see cref="Read"/>, in any order and on several threads.</summary>
    public void ReadAll(int[] rows, ReadOnlySpanAction<float, int> take) =>
        InBatches(rows.Length, (first, count) => Read(rows.AsSpan(first, count), (row, at) => take(row, first + at)));

    /// <summary>Hands over the strips in which each row passes the floors, with its place among the rows.</summary>
    public virtual void ReadAbove(ReadOnlySpan<int> rows, float[] floors, Action<StripBuffer, int> take)
    {
        using var strips = new StripBuffer(floors);
        Read(rows, (similarities, place) =>
        {
            strips.Clear();
            strips.Add(similarities, 0);
            take(strips, place);
        });
    }

    /// <summary>As <see cref="ReadAbove"/>, in any order and on several threads.</summary>
    public void ReadAllAbove(int[] rows, float[] floors, Action<StripBuffer, int> take) =>
        InBatches(rows.Length, (first, count) =>
            ReadAbove(rows.AsSpan(first, count), floors, (strips, at) => take(strips, first + at))
        );

    /// <summary>Σᵣ max(0, sim(r, row) − best[r]) for each row.</summary>
    public abstract void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums);

    /// <summary>Raises each best[r] to the rows' similarities, and returns by how much in all.</summary>
    public abstract double Raise(ReadOnlySpan<int> rows, float[] best);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected unsafe double Excess(ReadOnlySpan<float> similarities, float[] best)
    {
        if (SumsInDouble)
        {
            return Doubles.Excess(similarities, best);
        }

        var sum = 0.0;
        fixed (
            float* offered = similarities,
                held = best
        )
        {
            for (var at = 0; at < similarities.Length; at += Kernel.LongestChunk)
            {
                sum += Tiles.Widest.Excess(
                    offered + at,
                    held + at,
                    Math.Min(Kernel.LongestChunk, similarities.Length - at)
                );
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected double Raise(ReadOnlySpan<float> similarities, Span<float> best)
    {
        if (SumsInDouble)
        {
            var excess = Doubles.Excess(similarities, best);
            TensorPrimitives.Max(similarities, best[..similarities.Length], best);
            return excess;
        }

        var raised = Vector<double>.Zero;
        for (var i = 0; i < similarities.Length; i += Vector<float>.Count)
        {
            var offered = new Vector<float>(similarities[i..]);
            var held = new Vector<float>(best[i..]);
            Vector.Widen(Vector.MaxNative(offered - held, Vector<float>.Zero), out var low, out var high);
            raised += low + high;
            Vector.MaxNative(offered, held).CopyTo(best[i..]);
        }

        return Vector.Sum(raised);
    }

    private void InBatches(int rows, Action<int, int> read) =>
        Threads.ForRanges(rows, rows * Cost < WorthThreads ? Math.Max(1, rows) : BatchRows, read);
}
