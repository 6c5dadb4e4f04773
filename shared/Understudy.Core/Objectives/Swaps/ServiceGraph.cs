using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Objectives;

/// <summary>
/// An objective in which each target counts only the pick that serves it best: facility location, and coverage.
/// </summary>
internal abstract class ServiceOracle : Oracle
{
    /// <summary>
    /// The links of <paramref name="rows"/> that matter to sets near <paramref name="picks"/>, which are among them.
    /// </summary>
    public abstract ServiceGraph Graph(int[] rows, int[] picks);

    /// <param name="levels">A similarity for each target of its graphs.</param>
    public abstract Prices PricesAt(float[] levels);
}

/// <summary>
/// Merit = offset + scale × Σ over targets of the best link from a pick, or of the target's floor if there is none.
/// </summary>
/// <param name="LinksOf">A row's links, each above its target's floor.</param>
internal sealed record ServiceGraph(Func<int, Link[]> LinksOf, float[] Floors, double Scale, double Offset)
{
    public long MeanLinks(int[] rows) => rows.Sum(row => (long)LinksOf(row).Length) / Math.Max(1, rows.Length);
}

/// <summary>How well a row serves one target.</summary>
internal readonly record struct Link(int Target, float Similarity)
{
    /// <summary>The links of a row's similarities that pass the floors. Both are padded to whole panels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Link[] Above(ReadOnlySpan<float> similarities, float[] floors)
    {
        var found = ArrayPool<Link>.Shared.Rent(similarities.Length);
        var count = 0;
        for (var first = 0; first < similarities.Length; first += Vector512<float>.Count)
        {
            var offered = Vector512.LoadUnsafe(in similarities[first]);
            var passing = Vector512
                .GreaterThan(offered, Vector512.LoadUnsafe(in floors[first]))
                .ExtractMostSignificantBits();
            for (; passing != 0; passing &= passing - 1)
            {
                var target = first + BitOperations.TrailingZeroCount(passing);
                found[count++] = new(target, similarities[target]);
            }
        }

        var links = found[..count];
        ArrayPool<Link>.Shared.Return(found);
        return links;
    }
}
