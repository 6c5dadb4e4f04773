using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>
/// The positive similarities of a block, kept. Under a radius, or with sparse features, a row serves few reference
/// rows.
/// </summary>
internal sealed class SparseRows : SimilarityRows
{
    private readonly Entry[][] kept;

    public SparseRows(SimilaritySource computed, int count)
    {
        Unclipped = computed;
        kept = new Entry[count][];
        computed.ReadAll([.. Enumerable.Range(0, count)], (similarities, row) =>
            kept[row] = Positive(similarities[..computed.Count])
        );
        Cost = 100 + (4 * kept.Sum(row => (long)row.Length) / Math.Max(1, count));
    }

    public override long Cost { get; }

    public override long KeptBytes => Unsafe.SizeOf<Entry>() * kept.Sum(row => (long)row.Length);

    public override SimilarityRows Unclipped { get; }

    public override void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take) =>
        Unclipped.Read(rows, take);

    public override void ReadAbove(ReadOnlySpan<int> rows, float[] floors, Action<StripBuffer, int> take) =>
        Unclipped.ReadAbove(rows, floors, take);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountPositive(ReadOnlySpan<float> similarities)
    {
        var count = 0;
        foreach (var similarity in similarities)
        {
            count += similarity > 0 ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Excess(ReadOnlySpan<int> rows, float[] best, Span<double> sums)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            // Four sums, since one would wait for itself.
            var entries = kept[rows[i]];
            var sum = Vector256<double>.Zero;
            var at = 0;
            for (; at <= entries.Length - 4; at += 4)
            {
                var a = entries[at];
                var b = entries[at + 1];
                var c = entries[at + 2];
                var d = entries[at + 3];
                var excess =
                    Vector128.Create(a.Similarity, b.Similarity, c.Similarity, d.Similarity)
                    - Vector128.Create(best[a.Reference], best[b.Reference], best[c.Reference], best[d.Reference]);
                sum += Vector256.WidenLower(Vector128.MaxNative(excess, Vector128<float>.Zero).ToVector256Unsafe());
            }

            sums[i] = Vector256.Sum(sum);
            for (; at < entries.Length; at++)
            {
                sums[i] += float.MaxNative(entries[at].Similarity - best[entries[at].Reference], 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Raise(ReadOnlySpan<int> rows, float[] best)
    {
        var raised = 0.0;
        foreach (var row in rows)
        {
            foreach (var entry in kept[row])
            {
                ref var held = ref best[entry.Reference];
                raised += float.MaxNative(entry.Similarity - held, 0);
                held = float.MaxNative(entry.Similarity, held);
            }
        }

        return raised;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Entry[] Positive(ReadOnlySpan<float> similarities)
    {
        var entries = new Entry[CountPositive(similarities)];
        for (int reference = 0, next = 0; next < entries.Length; reference++)
        {
            if (similarities[reference] > 0)
            {
                entries[next++] = new(reference, similarities[reference]);
            }
        }

        return entries;
    }

    private readonly record struct Entry(int Reference, float Similarity);
}
