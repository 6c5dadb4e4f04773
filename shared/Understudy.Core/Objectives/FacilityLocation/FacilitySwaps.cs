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

    /// <summary>A cost stops at the floors, and the kernel widens a radius.</summary>
    public override bool IsExact =>
        oracle.IsCost
            ? !Current.HasUnserved(oracle.DemandPoints.Count)
            : oracle.DemandPoints is Float64DemandPoints or { LeastInside: null };

    /// <summary>Made anew after a change, when it is next needed.</summary>
    private SwapTable Current => known ??= NewTable();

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

    public override SwapState Recomputed() => oracle.Swaps(Picks);

    protected override void Change(int slot, int leaving) => known = null;

    private SwapTable NewTable()
    {
        var nearest = new NearestPicks(source, Picks, floors);
        oracle.Cap(nearest.Best, nearest.Second);
        return new(nearest, Picks.Length, oracle.DemandPoints.Scale);
    }
}
