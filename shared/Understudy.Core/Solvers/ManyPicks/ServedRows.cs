using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// A growing list of picks, the nearest of them to every row, and what each added. All of it is exact: a row is
/// compared with every new pick that could be nearer than its own.
/// </summary>
internal sealed class ServedRows
{
    private const int FirstLot = 8;

    private readonly Nearness nearness;
    private readonly List<int> picks = [];
    private readonly List<double> gains = [];
    private readonly int[] places;
    private readonly float[] gaps;

    private ServedRows(Nearness nearness)
    {
        this.nearness = nearness;
        places = new int[nearness.Count];
        gaps = new float[nearness.Count];
        Array.Fill(gaps, float.PositiveInfinity);
    }

    public IReadOnlyList<int> Picks => picks;

    public IReadOnlyList<double> Gains => gains;

    /// <summary>
    /// Takes the picks in doubling lots. Each row then finds few picks of a lot that are nearer than its own.
    /// </summary>
    public static ServedRows Of(Nearness nearness, int[] picks, Meter meter)
    {
        var served = new ServedRows(nearness);
        for (var first = 0; first < picks.Length; first = served.picks.Count)
        {
            var end = Math.Min(picks.Length, (2 * first) + FirstLot);
            served.Add(picks[first..end], meter.Part((double)first / picks.Length, (double)end / picks.Length));
        }

        return served;
    }

    /// <summary>The place among the picks of the row's nearest; of equally near ones, the first.</summary>
    public int PlaceOf(int row) => places[row];

    public float GapOf(int row) => gaps[row];

    /// <summary>What the row would still gain by being a pick itself.</summary>
    public double Shortfall(int row) => nearness.Worth(row, OwnGap(row)) - nearness.Worth(row, gaps[row]);

    public void Add(IReadOnlyList<int> lot, Meter meter)
    {
        if (lot.Count == 0)
        {
            return;
        }

        var firstPlace = picks.Count;
        picks.AddRange(lot);
        gains.AddRange(new double[lot.Count]);
        var queries = Queries();
        var index = new RowIndex(nearness, [.. lot]);
        var batches = index.Search(
            queries,
            (first, found) => Serve(queries.AsSpan(first), found, index, firstPlace),
            meter
        );

        // Added up in the order of the rows, whichever thread found them.
        foreach (var rises in batches)
        {
            foreach (var rise in rises)
            {
                gains[rise.Place] += rise.Amount;
            }
        }
    }

    private float OwnGap(int row) => nearness.Gap(row, row, 0);

    /// <summary>For the rows that a pick could still come nearer to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NeighbourQuery[] Queries()
    {
        using var queries = new Rented<NeighbourQuery>(gaps.Length);
        var count = 0;
        for (var row = 0; row < gaps.Length; row++)
        {
            if (gaps[row] > OwnGap(row))
            {
                queries.Span[count++] = new(row, nearness.SquaredReach(gaps[row]));
            }
        }

        return queries.Span[..count].ToArray();
    }

    /// <summary>Each row goes through the new picks near it in their order, and moves to any that is nearer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Rise> Serve(
        ReadOnlySpan<NeighbourQuery> queries,
        ReadOnlySpan<List<Neighbour>> found,
        RowIndex index,
        int firstPlace
    )
    {
        var rises = new List<Rise>();
        Comparison<Neighbour> byPlace = (left, right) => index.PlaceOf(left) - index.PlaceOf(right);
        for (var i = 0; i < found.Length; i++)
        {
            var row = queries[i].Point;
            var neighbours = CollectionsMarshal.AsSpan(found[i]);
            neighbours.Sort(byPlace);
            foreach (var neighbour in neighbours)
            {
                var place = firstPlace + index.PlaceOf(neighbour);
                var gap = nearness.Gap(row, picks[place], neighbour.SquaredDistance);
                if (gap < gaps[row])
                {
                    rises.Add(new(place, nearness.Worth(row, gap) - nearness.Worth(row, gaps[row])));
                    gaps[row] = gap;
                    places[row] = place;
                }
            }
        }

        return rises;
    }

    private readonly record struct Rise(int Place, double Amount);
}
