using System.Buffers;

namespace Understudy.Kernels;

/// <summary>Every similarity of a small block, kept.</summary>
internal sealed class DenseRows : SimilarityRows
{
    private readonly AlignedFloats kept;
    private readonly int width;

    public DenseRows(SimilaritySource computed, int count)
    {
        width = computed.Padded;
        kept = new(count * width);
        computed.ReadAll([.. Enumerable.Range(0, count)], (similarities, row) => similarities.CopyTo(Row(row)));
    }

    public override long Cost => width / 3;

    public override long KeptBytes => (long)sizeof(float) * kept.Length;

    public override void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take)
    {
        for (var place = 0; place < rows.Length; place++)
        {
            take(Row(rows[place]), place);
        }
    }

    public override void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            sums[i] = Excess(Row(rows[i]), best);
        }
    }

    public override double Raise(ReadOnlySpan<int> rows, float[] best)
    {
        var raised = 0.0;
        foreach (var row in rows)
        {
            raised += Raise(Row(row), best);
        }

        return raised;
    }

    private Span<float> Row(int row) => kept.Span.Slice(row * width, width);
}
