using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>An upper bound on the best possible value, ready to be asked after any deletions.</summary>
internal sealed class UpperBound
{
    /// <summary>More than the share of a sum that double precision loses.</summary>
    private const double OfDoubles = 1e-10;

    private readonly Rounding rounding;
    private readonly bool isIntegral;

    private readonly StoredBound stored;

    /// <summary>The bound before any row's gain is added.</summary>
    private readonly double value;
    private readonly int[] heaviestFirst;
    private readonly double[] weights;

    /// <summary>
    /// For multipliers of distances: the total cost before any row's gain is taken off, and the demand that it is for.
    /// </summary>
    private readonly (double Total, double Demand)? cost;

    /// <param name="all">Every row that can be picked.</param>
    /// <param name="stored">Z or the multipliers, and what stands for the rows that are not at hand.</param>
    /// <param name="ofStored">
    /// The rounding of the stored numbers, where it may be more than that of the rows at hand.
    /// </param>
    public UpperBound(Instance all, StoredBound stored, Rounding ofStored = default)
    {
        var rank = all.MostPicks;
        this.stored = stored;
        var objective = all.Objective;
        rounding = objective.RoundingOver(rank + stored.Rows.Length).Max(ofStored);
        isIntegral = objective.IsIntegral;
        var state =
            stored.Multipliers.Length > 0 ? objective.AtMultipliers(stored.Multipliers) : objective.Start(stored.Rows);
        value =
            state.Value + stored.Slack + stored.Rows.Sum(row => objective.WorstLoss(row, rank + stored.Rows.Length));
        if (
            stored.Multipliers is [var multipliers]
            && objective is FacilityOracle { DemandPoints.Formula: { HasCost: true, TotalDemand: > 0 } formula }
        )
        {
            cost = (-multipliers.Of(formula.Keys).Sum(), formula.TotalDemand);
        }

        var members = stored.Rows.ToHashSet();

        // A row that costs more than the whole budget is in no allowed set.
        var rules = all.Constraint.Rules;
        heaviestFirst = Array.FindAll(all.Rows, row => !members.Contains(row) && !(rules?.CostOf(row) > rules?.Total));
        weights = state.Gains(heaviestFirst);
        Array.Sort(weights, heaviestFirst);
        Array.Reverse(weights);
        Array.Reverse(heaviestFirst);
    }

    /// <summary>What this bound proves of the allowed sets of <paramref name="survivors"/>.</summary>
    public DualBounds For(Instance survivors)
    {
        var rank = survivors.MostPicks;
        var heaviest = stored.Whole;
        foreach (var matroid in survivors.Constraint.Relaxations)
        {
            heaviest = Math.Min(heaviest, Heaviest(matroid.Start(), survivors, rank));
        }

        if (stored.Outside.Length == 0 && survivors.Constraint.Rules is { Costs: not null })
        {
            var places = Enumerable
                .Range(0, weights.Length)
                .Where(place => survivors.Holds(heaviestFirst[place]))
                .ToArray();
            var knapsack = new Knapsack(
                survivors.Constraint,
                Array.ConvertAll(places, place => heaviestFirst[place]),
                Array.ConvertAll(places, place => weights[place]),
                rank
            );
            heaviest = Math.Min(heaviest, knapsack.Heaviest());
        }

        return new(MostValue(heaviest), LeastCost(heaviest));
    }

    private double MostValue(double heaviest)
    {
        var most = ((value + heaviest) * (1 + rounding.OfSums)) + rounding.OfValue;
        return isIntegral ? Math.Floor(most * (1 + OfDoubles)) : most;
    }

    private double? LeastCost(double heaviest)
    {
        if (cost is not var (total, demand))
        {
            return null;
        }

        var error = rounding.OfCost + (rounding.OfSums * (Math.Abs(total) + heaviest));
        return (total - heaviest - error) / (1 + rounding.OfDistances) / demand;
    }

    /// <summary>
    /// The heaviest basis inside, merged with the bounds outside: an optimum takes a prefix of each, k rows in all.
    /// </summary>
    private double Heaviest(IndependentSet set, Instance survivors, int rank)
    {
        var sum = 0.0;
        foreach (var row in survivors.Kept)
        {
            set.Add(row);
            sum += Array.IndexOf(heaviestFirst, row) is >= 0 and var place ? Math.Max(0, weights[place]) : 0;
        }

        bool CanJoin(int row) => survivors.Holds(row) && Array.IndexOf(survivors.Kept, row) < 0 && set.CanAdd(row);

        var inside = 0;
        var outside = 0;
        for (var taken = survivors.Kept.Length; taken < rank; taken++)
        {
            while (inside < weights.Length && weights[inside] > 0 && !CanJoin(heaviestFirst[inside]))
            {
                inside++;
            }

            var mine = inside < weights.Length ? weights[inside] : 0;
            var theirs = outside < stored.Outside.Length ? stored.Outside[outside] : 0;
            if (mine > theirs)
            {
                set.Add(heaviestFirst[inside++]);
            }
            else
            {
                outside++;
            }

            sum += Math.Max(mine, theirs);
        }

        return sum;
    }
}
