using System.Buffers;
using System.Runtime.CompilerServices;

namespace Understudy.Solvers;

/// <summary>A row that may take a slot, and the change in value if it did.</summary>
internal readonly record struct SwapCandidate(int Row, double Change) : IComparable<SwapCandidate>
{
    /// <summary>The better is the greater; of equals, the earlier row.</summary>
    public int CompareTo(SwapCandidate other) =>
        Change != other.Change ? Change.CompareTo(other.Change) : other.Row.CompareTo(Row);
}

/// <summary>Ranks the rows that could take each slot of a search, in one pass.</summary>
internal sealed class SwapCandidates
{
    private readonly SearchState search;
    private readonly int depth;
    private readonly PriorityQueue<SwapCandidate, SwapCandidate>[] best;
    private readonly Lock gate = new();

    /// <summary>
    /// What a row must reach to enter each slot's list. They only rise, so a stale look does no harm.
    /// </summary>
    private readonly double[] thresholds;

    private SwapCandidates(SearchState search, int depth, double least)
    {
        this.search = search;
        this.depth = depth;
        best = Array.ConvertAll(search.Picks, _ => new PriorityQueue<SwapCandidate, SwapCandidate>());
        thresholds = Array.ConvertAll(search.Picks, pick =>
            search.Instance.Kept.Contains(pick) ? double.PositiveInfinity : least
        );
    }

    /// <summary>
    /// For each slot, the best <paramref name="depth"/> allowed rows that change the value by <paramref name="least"/>
    /// or more, best first.
    /// </summary>
    /// <param name="onPriced">Gets the prices of each row outside the set too, on any thread.</param>
    public static SwapCandidate[][] Rank(
        SearchState search,
        int[] rows,
        int depth,
        double least = double.MinValue,
        ReadOnlySpanAction<double, int>? onPriced = null
    )
    {
        search.Instance.Cancellation.ThrowIfCancellationRequested();
        var ranking = new SwapCandidates(search, depth, least);
        var outside = Array.FindAll(rows, row => !search.Has(row));
        search.State.PriceAll(outside, (swaps, place) =>
        {
            ranking.Offer(outside[place], swaps);
            onPriced?.Invoke(swaps, outside[place]);
        });
        return Array.ConvertAll(ranking.best, queue =>
            queue.UnorderedItems.Select(item => item.Element).OrderDescending().ToArray()
        );
    }

    /// <summary>Every slot's best row, then every slot's second best, and so on, each row once.</summary>
    public static IEnumerable<int> InTurn(SwapCandidate[][] ranked) =>
        Enumerable
            .Range(0, ranked.Max(list => list.Length))
            .SelectMany(rank => ranked.Where(list => rank < list.Length).Select(list => list[rank].Row))
            .Distinct();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int row, ReadOnlySpan<double> swaps)
    {
        for (var slot = 0; slot < swaps.Length; slot++)
        {
            if (swaps[slot] >= thresholds[slot])
            {
                Enlist(slot, new(row, swaps[slot]));
            }
        }
    }

    private void Enlist(int slot, SwapCandidate candidate)
    {
        lock (gate)
        {
            var queue = best[slot];
            if ((queue.Count == depth && candidate.CompareTo(queue.Peek()) < 0) || !search.Allows(slot, candidate.Row))
            {
                return;
            }

            queue.Enqueue(candidate, candidate);
            if (queue.Count > depth)
            {
                queue.Dequeue();
            }

            thresholds[slot] = queue.Count == depth ? queue.Peek().Change : thresholds[slot];
        }
    }
}
