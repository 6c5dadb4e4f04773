using System.Buffers;

namespace Understudy.Kernels;

/// <summary>Similarities that come with the rows.</summary>
/// <param name="count">How many a row has.</param>
/// <param name="write">Writes those of a row.</param>
internal sealed class GivenRows(int count, SpanAction<float, int> write, Finisher? finish = null) : SimilaritySource
{
    public override int Count => count;

    public override bool IsQuick => false;

    public override long Cost => 50 + count;

    public override void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take)
    {
        var buffer = ArrayPool<float>.Shared.Rent(Padded);
        var similarities = buffer.AsSpan(0, Padded);
        for (var place = 0; place < rows.Length; place++)
        {
            write(similarities[..count], rows[place]);
            similarities[count..].Clear();
            finish?.Invoke(similarities, 0);
            take(similarities, place);
        }

        ArrayPool<float>.Shared.Return(buffer);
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
}
