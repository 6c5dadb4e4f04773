using System.Buffers;
using Understudy.Primitives;

namespace Understudy.Kernels;

internal sealed class ComputedRows(Kernel kernel, RowPacker pack) : SimilarityRows
{
    public Kernel Kernel => kernel;

    /// <summary>A large reference comes from far memory, and more rows must share each trip.</summary>
    public override int Tile => Tiles.Height * (kernel.Cost > 16_000 ? 4 : 1);

    public override long Cost => kernel.Cost;

    public void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take) =>
        kernel.Similarities(pack, rows, take);

    /// <summary>Hands over the rows from 0 up to <paramref name="count"/>, on several threads.</summary>
    public void ReadAll(int count, ReadOnlySpanAction<float, int> take)
    {
        const int Batch = 16 * Tiles.Height;
        Threads.For((count + Batch - 1) / Batch, batch =>
            Read([.. Enumerable.Range(batch * Batch, Math.Min(Batch, count - (batch * Batch)))], (row, at) =>
                take(row, (batch * Batch) + at)
            )
        );
    }

    public double[][] Excess(int[] rows, float[][] bests) => kernel.Excess(pack, rows, bests);

    public override void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums) =>
        Excess(rows.ToArray(), [best])[0].CopyTo(sums);

    public override double Raise(ReadOnlySpan<int> rows, float[] best)
    {
        var raised = 0.0;
        Read(rows, (row, _) => raised += Raise(row, best));
        return raised;
    }
}
