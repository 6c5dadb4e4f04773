using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Evaluating;

/// <summary>
/// Finds the clients' nearest picks among many, which are clients themselves. An index in single precision shortlists
/// the picks that could be nearer than a client's own, with a margin for its rounding, and the formula decides.
/// </summary>
internal sealed class IndexAssigner
{
    private const int FirstBatch = 8;

    /// <summary>A client finds about so many picks of a batch that beat its own. Smaller batches index worse.</summary>
    private const int Growth = 8;

    private readonly Nearness nearness;
    private readonly PointFormula formula;
    private readonly int[] picks;
    private readonly double[] gains;
    private readonly int[] places;
    private readonly double[] nearest;

    private IndexAssigner(Nearness nearness, Assignment before, int[] picks)
    {
        this.nearness = nearness;
        this.picks = picks;
        formula = nearness.Formula;
        gains = [.. before.Gains, .. new double[picks.Length - before.Picks.Length]];
        places = [.. before.Places];
        nearest = [.. before.Dissimilarities];
    }

    /// <summary>Takes the picks in growing batches, so that the first keep the search among the later short.</summary>
    /// <param name="before">Of the first of the picks, or of none.</param>
    public static Assignment Assign(Nearness nearness, Assignment before, int[] picks, Meter meter)
    {
        var assigner = new IndexAssigner(nearness, before, picks);
        var known = before.Picks.Length;
        double Share(int place) => (double)(place - known) / (picks.Length - known);
        for (int first = known, end; first < picks.Length; first = end)
        {
            end = Math.Min(picks.Length, (Growth * first) + FirstBatch);
            assigner.Add(first, end, meter.Part(Share(first), Share(end)));
        }

        return new(nearness.Formula, picks, assigner.gains, assigner.places, assigner.nearest);
    }

    private void Add(int firstPlace, int endPlace, Meter meter)
    {
        var queries = Queries();
        var index = new RowIndex(nearness, picks[firstPlace..endPlace]);
        var batches = index.Search(
            queries,
            (first, found) => Serve(queries.AsSpan(first), found, index, firstPlace),
            meter
        );

        // Added up in the order of the clients, whichever thread found them.
        foreach (var batch in batches)
        {
            foreach (var (place, gain) in batch)
            {
                gains[place] += formula.Mass * gain;
            }
        }
    }

    /// <summary>For the clients that a pick could still come nearer to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NeighbourQuery[] Queries()
    {
        using var queries = new Rented<NeighbourQuery>(nearest.Length);
        var count = 0;
        for (var client = 0; client < nearest.Length; client++)
        {
            if (nearest[client] > formula.Least(client))
            {
                queries.Span[count++] = new(client, nearness.SquaredReach(client, nearest[client]));
            }
        }

        return queries.Span[..count].ToArray();
    }

    /// <summary>
    /// Each client goes through the new picks near it in their order, and moves to any that is nearer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int Place, double Gain)> Serve(
        ReadOnlySpan<NeighbourQuery> queries,
        ReadOnlySpan<List<Neighbour>> found,
        RowIndex index,
        int firstPlace
    )
    {
        var moves = new List<(int, double)>();
        Comparison<Neighbour> byPlace = (left, right) => index.PlaceOf(left) - index.PlaceOf(right);
        var point = new double[formula.Dimensions];
        var pick = new double[formula.Dimensions];
        for (var i = 0; i < found.Length; i++)
        {
            var (client, reach, _, _) = queries[i];
            var neighbours = CollectionsMarshal.AsSpan(found[i]);
            if (neighbours.IsEmpty)
            {
                continue;
            }

            neighbours.Sort(byPlace);
            formula.Space.Point(formula.Reference, client, point);
            foreach (var neighbour in neighbours)
            {
                if (neighbour.SquaredDistance >= reach)
                {
                    continue;
                }

                var place = firstPlace + index.PlaceOf(neighbour);
                formula.Space.Point(formula.Reference, picks[place], pick);
                if (formula.Between(point, pick) is var dissimilarity && dissimilarity < nearest[client])
                {
                    moves.Add((place, formula.Gain(client, nearest[client], dissimilarity)));
                    nearest[client] = dissimilarity;
                    places[client] = place;
                    reach = nearness.SquaredReach(client, dissimilarity);
                }
            }
        }

        return moves;
    }
}
