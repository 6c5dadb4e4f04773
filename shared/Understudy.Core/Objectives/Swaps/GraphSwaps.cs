using System.Runtime.CompilerServices;

namespace Understudy.Objectives;

/// <summary>Swaps on a <see cref="ServiceGraph"/>. Pricing a row, and moving one, cost only its own links.</summary>
internal sealed class GraphSwaps : SwapState
{
    private const int None = -1;

    private readonly ServiceGraph graph;
    private readonly long meanLinks;
    private readonly Served[] targets;

    /// <summary>
    /// By slot, with one more place for the targets that no pick serves. Likewise <see cref="regained"/>.
    /// </summary>
    private readonly double[] losses;
    private readonly double[] regained;

    /// <summary>
    /// The links of the picks, chained by target. Unused ones are chained from <see cref="firstUnused"/>.
    /// </summary>
    private Offer[] offers = [];
    private int firstUnused = None;
    private double total;

    public GraphSwaps(ServiceGraph graph, int[] picks, long meanLinks)
        : base(picks)
    {
        this.graph = graph;
        this.meanLinks = meanLinks;
        losses = new double[picks.Length + 1];
        regained = new double[picks.Length + 1];
        targets = Array.ConvertAll(graph.Floors, floor => new Served(floor, floor, picks.Length, None));
        total = graph.Floors.Sum(floor => (double)floor);
        for (var slot = 0; slot < picks.Length; slot++)
        {
            Change(slot, Empty);
        }
    }

    public override double Merit => graph.Offset + (graph.Scale * total);

    public override long PriceCost => 60 + (6 * meanLinks) + (2L * Picks.Length);

    public override long PutCost => 200 + (80 * meanLinks);

    public override double Loss(int slot) => graph.Scale * losses[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Price(int row, Span<double> swaps)
    {
        var served = targets;
        var saved = regained;
        Array.Clear(saved);
        var gain = 0.0;
        foreach (var link in graph.LinksOf(row))
        {
            ref var target = ref served[link.Target];
            double kept = float.MinNative(link.Similarity, target.Best);
            gain += link.Similarity - kept;
            saved[target.Slot] += double.MaxNative(kept - target.Second, 0);
        }

        var scale = graph.Scale;
        for (var slot = 0; slot < swaps.Length; slot++)
        {
            swaps[slot] = scale * (saved[slot] + gain - losses[slot]);
        }
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        int[] start = [.. Picks];
        return () => new GraphSwaps(graph, start, graph.MeanLinks(rows));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Change(int slot, int leaving)
    {
        foreach (var link in leaving == Empty ? [] : graph.LinksOf(leaving))
        {
            Withdraw(link.Target, slot);
            if (link.Similarity >= targets[link.Target].Second)
            {
                Reassign(link.Target);
            }
        }

        foreach (var link in Picks[slot] == Empty ? [] : graph.LinksOf(Picks[slot]))
        {
            Enlist(link, slot);
            if (link.Similarity > targets[link.Target].Second)
            {
                Reassign(link.Target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enlist(Link link, int slot)
    {
        if (firstUnused == None)
        {
            Grow();
        }

        var offer = firstUnused;
        firstUnused = offers[offer].Next;
        offers[offer] = new(link.Similarity, slot, targets[link.Target].FirstOffer);
        targets[link.Target].FirstOffer = offer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Withdraw(int target, int slot)
    {
        ref var place = ref targets[target].FirstOffer;
        while (offers[place].Slot != slot)
        {
            place = ref offers[place].Next;
        }

        var offer = place;
        place = offers[offer].Next;
        offers[offer].Next = firstUnused;
        firstUnused = offer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reassign(int target)
    {
        ref var served = ref targets[target];
        total -= served.Best;
        losses[served.Slot] -= (double)served.Best - served.Second;
        served = new(graph.Floors[target], graph.Floors[target], Picks.Length, served.FirstOffer);
        for (var at = served.FirstOffer; at != None; at = offers[at].Next)
        {
            var offer = offers[at];
            served.Second = float.MaxNative(served.Second, float.MinNative(offer.Similarity, served.Best));
            served.Slot = offer.Similarity > served.Best ? offer.Slot : served.Slot;
            served.Best = float.MaxNative(offer.Similarity, served.Best);
        }

        total += served.Best;
        losses[served.Slot] += (double)served.Best - served.Second;
    }

    private void Grow()
    {
        firstUnused = offers.Length;
        Array.Resize(ref offers, Math.Max(256, 2 * offers.Length));
        for (var at = firstUnused; at < offers.Length; at++)
        {
            offers[at].Next = at + 1 < offers.Length ? at + 1 : None;
        }
    }

    private struct Served(float best, float second, int slot, int firstOffer)
    {
        public float Best = best;
        public float Second = second;
        public int Slot = slot;
        public int FirstOffer = firstOffer;
    }

    private struct Offer(float similarity, int slot, int next)
    {
        public float Similarity = similarity;
        public int Slot = slot;
        public int Next = next;
    }
}
