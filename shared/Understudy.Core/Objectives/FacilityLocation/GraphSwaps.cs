using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>Swaps on a <see cref="FacilityGraph"/>. Pricing a row, and moving one, cost only its own links.</summary>
internal sealed class GraphSwaps : SwapState
{
    private readonly FacilityGraph graph;
    private readonly long meanLinks;
    private readonly SwapTable table;
    private readonly double[] prices;

    /// <summary>By strip, the picks that have a link in it.</summary>
    private readonly List<Offer>[] offers;

    public GraphSwaps(FacilityGraph graph, int[] picks, long meanLinks)
        : base(picks)
    {
        this.graph = graph;
        this.meanLinks = meanLinks;
        table = new(new(graph.Floors, picks.Length), picks.Length, graph.Scale);
        prices = new double[table.Places];
        offers = [.. Enumerable.Range(0, graph.Floors.Length / Strips.Width).Select(_ => new List<Offer>())];
        for (var slot = 0; slot < picks.Length; slot++)
        {
            Change(slot, Empty);
        }
    }

    public override double ObjectiveValue => graph.Offset + (graph.Scale * table.Total);

    public override long PriceCost => 60 + (6 * meanLinks) + (2L * Picks.Length);

    public override long PutCost => 200 + (80 * meanLinks);

    public override bool IsExact => false;

    public override SwapState Recomputed() => new GraphSwaps(graph, Picks, meanLinks);

    public override double Loss(int slot) => table.Loss(slot);

    public override void Price(int row, Span<double> swaps)
    {
        var (starts, similarities, _) = graph[row];
        table.Price(starts, similarities, prices);
        prices.AsSpan(0, swaps.Length).CopyTo(swaps);
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        int[] start = [.. Picks];
        return () => new GraphSwaps(graph, start, graph.MeanLinks(rows));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Change(int slot, int leaving)
    {
        var left = leaving == Empty ? [] : graph[leaving].Starts;
        foreach (var first in left)
        {
            Withdraw(offers[first / Strips.Width], slot);
        }

        if (Picks[slot] != Empty)
        {
            var (starts, similarities, _) = graph[Picks[slot]];
            for (var strip = 0; strip < starts.Length; strip++)
            {
                offers[starts[strip] / Strips.Width].Add(new(similarities[strip], slot));
                Reassign(starts[strip]);
            }
        }

        // Neighbours share most of their strips, and those have just been reassigned.
        foreach (var first in left)
        {
            if (offers[first / Strips.Width] is not [.., var last] || last.Slot != slot)
            {
                Reassign(first);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Withdraw(List<Offer> ofStrip, int slot)
    {
        var list = CollectionsMarshal.AsSpan(ofStrip);
        var at = 0;
        while (list[at].Slot != slot)
        {
            at++;
        }

        list[at] = list[^1];
        ofStrip.RemoveAt(list.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reassign(int first)
    {
        var floors = Vector512.LoadUnsafe(in graph.Floors[first]);
        var service = new StripService(floors, floors, Vector512.Create(Picks.Length));
        foreach (ref var offer in CollectionsMarshal.AsSpan(offers[first / Strips.Width]))
        {
            service = service.With(offer.Similarities, offer.Slot);
        }

        table.Replace(first, service);
    }

    private readonly record struct Offer(Vector512<float> Similarities, int Slot);
}
