using System.Buffers;
using System.Runtime.CompilerServices;

namespace Understudy.Solvers;

/// <summary>A row that may take a slot, and the change in merit if it did.</summary>
internal readonly record struct StandIn(int Row, double Change) : IComparable<StandIn>
{
    /// <summary>The better is the greater; of equals, the earlier row.</summary>
    public int CompareTo(StandIn other) =>
        Change != other.Change ? Change.CompareTo(other.Change) : other.Row.CompareTo(Row);
}

/// <summary>Ranks the rows that could take each slot of a lineup, in one pass.</summary>
internal sealed class StandIns
{
    private readonly Lineup lineup;
    private readonly int depth;
    private readonly PriorityQueue<StandIn, StandIn>[] best;
    private readonly Lock gate = new();

    /// <summary>
    /// What a row must reach to enter each slot's list. They only rise, so a stale look does no harm.
    /// </summary>
    private readonly double[] thresholds;

    private StandIns(Lineup lineup, int depth, double least)
    {
        this.lineup = lineup;
        this.depth = depth;
        best = Array.ConvertAll(lineup.Picks, _ => new PriorityQueue<StandIn, StandIn>());
        thresholds = Array.ConvertAll(lineup.Picks, pick =>
            lineup.Instance.Kept.Contains(pick) ? double.PositiveInfinity : least
        );
    }

    /// <summary>
    /// For each slot, the best <paramref name="depth"/> allowed rows that change the merit by <paramref name="least"/>
    /// or more, best first.
    /// </summary>
    /// <param name="onPriced">Gets the prices of each row outside the set too, on any thread.</param>
    public static StandIn[][] Rank(
        Lineup lineup,
        int[] rows,
        int depth,
        double least = double.MinValue,
        ReadOnlySpanAction<double, int>? onPriced = null
    )
    {
        lineup.Instance.Cancellation.ThrowIfCancellationRequested();
        var ranking = new StandIns(lineup, depth, least);
        var outside = Array.FindAll(rows, row => !lineup.Has(row));
        lineup.State.PriceAll(outside, (swaps, place) =>
        {
            ranking.Offer(outside[place], swaps);
            onPriced?.Invoke(swaps, outside[place]);
        });
        return Array.ConvertAll(ranking.best, queue =>
            queue.UnorderedItems.Select(item => item.Element).OrderDescending().ToArray()
        );
    }

    /// <summary>Every slot's best row, then every slot's second best, and so on, each row once.</summary>
    public static IEnumerable<int> InTurn(StandIn[][] ranked) =>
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

    private void Enlist(int slot, StandIn standIn)
    {
        lock (gate)
        {
            var queue = best[slot];
            if ((queue.Count == depth && standIn.CompareTo(queue.Peek()) < 0) || !lineup.Allows(slot, standIn.Row))
            {
                return;
            }

            queue.Enqueue(standIn, standIn);
            if (queue.Count > depth)
            {
                queue.Dequeue();
            }

            thresholds[slot] = queue.Count == depth ? queue.Peek().Change : thresholds[slot];
        }
    }
}
