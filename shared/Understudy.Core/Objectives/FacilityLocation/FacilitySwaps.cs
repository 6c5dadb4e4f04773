using System.Buffers;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>Exact swaps, from all similarities of the picks and of the row that is priced.</summary>
internal sealed class FacilitySwaps(
    FacilityOracle oracle,
    SimilarityRows source,
    float[] floors,
    double offset,
    int[] picks
) : SwapState(picks)
{
    private SwapTable? known;

    public override double ObjectiveValue => offset + (oracle.DemandPoints.Scale * Current.Total);

    public override long PriceCost =>
        source.Cost + (floors.Length / 8) + (16L * floors.Length / Math.Max(2, Picks.Length)) + Picks.Length;

    public override long PutCost => (Picks.Length * (source.Cost + (floors.Length / 4))) + (10L * floors.Length);

    /// <summary>Made anew after a change, when it is next needed.</summary>
    private SwapTable Current => known ??= new(new(source, Picks, floors), Picks.Length, oracle.DemandPoints.Scale);

    public override double Loss(int slot) => Current.Loss(slot);

    public override void Price(int row, Span<double> swaps)
    {
        var found = new double[Current.Places];
        source.ReadAbove([row], Current.Second, (strips, _) =>
            Current.Price(strips.Starts, strips.Similarities, found)
        );
        found.AsSpan(0, Picks.Length).CopyTo(swaps);
    }

    public override void PriceAll(int[] rows, ReadOnlySpanAction<double, int> take)
    {
        var table = Current;
        source.ReadAllAbove(rows, table.Second, (strips, place) =>
        {
            var found = ArrayPool<double>.Shared.Rent(table.Places);
            table.Price(strips.Starts, strips.Similarities, found);
            take(found.AsSpan(0, Picks.Length), place);
            ArrayPool<double>.Shared.Return(found);
        });
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        int[] start = [.. Picks];
        var graph = oracle.Graph(rows, start);
        return () => new GraphSwaps(graph, start, graph.MeanLinks(rows));
    }

    /// <summary>
    /// What the table knows already, for its own picks in any order. Null for other picks, where weights, a radius
    /// or a floor hide a client's nearest, and where two picks tie, since their order then decides.
    /// </summary>
    public Assignment? Assigned(int[] picks)
    {
        var clients = oracle.DemandPoints;
        var slots = Current.Slots.AsSpan(0, clients.Count);
        var placeOf = Array.ConvertAll(Picks, pick => Array.IndexOf(picks, pick));
        var areOwn =
            picks.Length > 0
            && placeOf.Count(place => place >= 0) == picks.Length
            && Picks.Count(pick => pick != Empty) == picks.Length;
        if (!areOwn || !clients.IsPlain || !Current.IsDecided)
        {
            return null;
        }

        var places = new int[slots.Length];
        for (var client = 0; client < places.Length; client++)
        {
            places[client] = placeOf[slots[client]];
        }

        return new(clients, oracle.Block, picks, Current.Best, places);
    }

    protected override void Change(int slot, int leaving) => known = null;
}
