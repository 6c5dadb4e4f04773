using System.Buffers;
using System.Runtime.CompilerServices;

namespace Understudy.Kernels;

/// <summary>Every similarity of a small block, kept.</summary>
internal sealed unsafe class DenseRows : SimilarityRows
{
    private readonly AlignedFloats kept;
    private readonly int width;

    public DenseRows(SimilaritySource computed, int count)
    {
        width = computed.Padded;
        SumsInDouble = computed.SumsInDouble;
        kept = new(count * width);
        computed.ReadAll([.. Enumerable.Range(0, count)], (similarities, row) => similarities.CopyTo(Row(row)));
    }

    public override long Cost => width / 3;

    public override long KeptBytes => (long)sizeof(float) * kept.Length;

    public override bool SumsInDouble { get; }

    private int Chunks => (width + Kernel.LongestChunk - 1) / Kernel.LongestChunk;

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

    /// <summary>
    /// For bests that only rise: a bit for each panel of each row, set once the row adds nothing there. The overloads
    /// that take it pass over those panels.
    /// </summary>
    public byte[] NewSpentPanels() => new byte[kept.Length / Math.Max(1, width) * Chunks];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Excess(int row, float[] best, byte[] spent)
    {
        var sum = 0.0;
        var ofRow = spent.AsSpan(row * Chunks, Chunks);
        fixed (
            float* offered = Row(row),
                held = best
        )
        {
            for (int chunk = 0, at = 0; chunk < ofRow.Length; chunk++, at += Kernel.LongestChunk)
            {
                if (ofRow[chunk] != byte.MaxValue)
                {
                    var count = Math.Min(Kernel.LongestChunk, width - at);
                    sum += Tiles.Widest.Excess(offered + at, held + at, count, ref ofRow[chunk]);
                }
            }
        }

        return sum;
    }

    public double Raise(int row, float[] best, byte[] spent)
    {
        var raised = 0.0;
        for (int chunk = 0, at = 0; chunk < Chunks; chunk++, at += Kernel.LongestChunk)
        {
            if (spent[(row * Chunks) + chunk] != byte.MaxValue)
            {
                raised += Raise(Row(row).Slice(at, Math.Min(Kernel.LongestChunk, width - at)), best.AsSpan(at));
            }
        }

        return raised;
    }

    private Span<float> Row(int row) => kept.Span.Slice(row * width, width);
}
