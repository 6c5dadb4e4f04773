using System.Runtime.CompilerServices;

namespace Understudy.Kernels;

/// <summary>Every similarity of a small block, kept.</summary>
internal sealed unsafe class DenseRows : SimilarityRows
{
    private readonly AlignedFloats kept;
    private readonly int width;

    public DenseRows(ComputedRows computed, int count)
    {
        width = computed.Kernel.Padded;
        kept = new(count * width);
        computed.ReadAll(count, (similarities, row) => similarities.CopyTo(Row(row)));
    }

    public override long Cost => width / 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var sum = 0.0;
            fixed (
                float* similarities = Row(rows[i]),
                    floor = best
            )
            {
                for (var at = 0; at < width; at += Kernel.LongestChunk)
                {
                    sum += Tiles.Widest.Excess(
                        similarities + at,
                        floor + at,
                        Math.Min(Kernel.LongestChunk, width - at)
                    );
                }
            }

            sums[i] = sum;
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
