namespace Understudy.Kernels;

/// <summary>Similarities that are worked out whenever they are asked for.</summary>
internal abstract class SimilaritySource : SimilarityRows
{
    /// <summary>The reference rows, or whatever else is served.</summary>
    public abstract int Count { get; }

    /// <summary><see cref="Count"/>, rounded up to whole panels.</summary>
    public int Padded => (Count + Tiles.Panel - 1) & -Tiles.Panel;

    /// <summary>Whether working a similarity out is as quick as fetching it from memory.</summary>
    public abstract bool IsQuick { get; }

    /// <summary>For each of <paramref name="bests"/> and each row, Σᵣ max(0, sim(r, row) − best[r]).</summary>
    public abstract double[][] Excess(int[] rows, float[][] bests);

    public override void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums) =>
        Excess(rows.ToArray(), [best])[0].CopyTo(sums);

    public override double Raise(ReadOnlySpan<int> rows, float[] best)
    {
        var raised = 0.0;
        Read(rows, (row, _) => raised += Raise(row, best));
        return raised;
    }
}
