using System.Numerics;
using System.Runtime.CompilerServices;

namespace Understudy.Kernels;

/// <summary>The similarities of a block's rows to the reference: computed when asked for, or kept.</summary>
internal abstract class SimilarityRows
{
    /// <summary>The most memory that kept similarities take.</summary>
    private const long MostBytes = 160L << 20;

    public virtual int Tile => 1;

    public abstract long Cost { get; }

    /// <summary>Whichever is quickest to score again and again, within <see cref="MostBytes"/>.</summary>
    public static SimilarityRows Keep(ComputedRows computed, int count)
    {
        var kernel = computed.Kernel;
        var positive = 0L;
        int[] probes =
        [
            .. Enumerable.Range(0, Math.Min(count, 48)).Select(i => (int)((long)i * count / Math.Min(count, 48))),
        ];
        computed.Read(probes, (row, _) => positive += SparseRows.CountPositive(row[..kernel.Count]));
        var perRow = positive / Math.Max(1, probes.Length);
        if (perRow * 12 < kernel.Count && perRow * 8 * count <= MostBytes)
        {
            return new SparseRows(computed, count);
        }

        // With few dimensions, computing a similarity is as quick as fetching it from memory.
        return kernel.Dimensions >= 8 && 4L * kernel.Padded * count <= MostBytes
            ? new DenseRows(computed, count)
            : computed;
    }

    /// <summary>Σᵣ max(0, sim(r, row) − best[r]) for each row.</summary>
    public abstract void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums);

    /// <summary>Raises each best[r] to the rows' similarities, and returns by how much in all.</summary>
    public abstract double Raise(ReadOnlySpan<int> rows, float[] best);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static double Raise(ReadOnlySpan<float> similarities, Span<float> best)
    {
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
}
