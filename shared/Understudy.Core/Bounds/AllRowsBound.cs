using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>
/// Bounds an instance whose rows are all at hand: by multipliers, and by the gains along greedy's way.
/// </summary>
/// <param name="effort">Scales the search for multipliers; 0 for none.</param>
/// <param name="affordablePass">The most cycles for one of its passes over all rows.</param>
internal sealed class AllRowsBound(SampledInstances samples, RowBlock rows, double effort, double affordablePass)
    : IBound
{
    public string Description => effort > 0 ? "Lagrangian multipliers, and greedy's gains" : "greedy's gains";

    /// <summary>Greedy, with the steps kept whose gains give a bound.</summary>
    public static GreedyRun Greedy(Instance instance, Meter meter)
    {
        var rank = instance.MostPicks;
        HashSet<int> steps = [instance.Kept.Length, rank / 4, rank / 2, rank - 1];
        return LazyGreedy.Run(instance, keepsStep: steps.Contains, onPick: picks => meter.Report((double)picks / rank));
    }

    public Proof Prove(Instance instance, Solution solution)
    {
        var picks = solution.Picks;
        var hasMultipliers = effort > 0 && picks.Length > 0 && instance.Limits.AffordsSwaps(picks.Length, effort);

        // A bound must see every row, which a large sample may not afford.
        var bounded =
            hasMultipliers && samples.Judging(picks) is var judging && IsAffordable(judging) ? judging : instance;
        UpperBound[] lagrangian = hasMultipliers ? [Lagrangian(bounded, solution)] : [];

        // Greedy's steps bound f on the reference. They add nothing to multipliers on a cost or on a larger sample.
        var usesGreedy = instance.Monotone && (!hasMultipliers || bounded.Objective == instance.Objective.Measure);
        var ofGreedy = usesGreedy ? AlongGreedy(GreedyOn(instance, solution)) : [];
        return new(DualBounds.Of([.. lagrangian, .. ofGreedy], bounded), bounded.IsExact ? null : bounded.Evaluator);
    }

    private static GreedyRun GreedyOn(Instance instance, Solution solution) =>
        solution.Greedy?.Instance.Objective == instance.Objective
            ? solution.Greedy
            : Greedy(instance, new(null, instance.Cancellation));

    private bool IsAffordable(Instance instance) => instance.PassCycles <= affordablePass;

    private UpperBound Lagrangian(Instance bounded, Solution solution)
    {
        int[] promising = solution.Shortlist is { } some ? [.. some.Union(solution.Picks).Order()] : bounded.Rows;
        var start = SearchState.Of(bounded.Measured with { Rows = promising }, solution.Picks, bounded.MostPicks);
        var multipliers = Subgradient.Run(start, IsAffordable(bounded) ? bounded.Rows : promising, effort);
        return new(bounded, StoredBound.Over([]) with { Multipliers = multipliers });
    }

    /// <summary>With exact gains where a pass is cheap, and else with the looser ones that greedy left.</summary>
    private UpperBound[] AlongGreedy(GreedyRun run)
    {
        var instance = run.Instance;
        UpperBound Stale(int step, double[] bounds)
        {
            var weights = new double[rows.Count];
            for (var place = 0; place < bounds.Length; place++)
            {
                weights[instance.Rows[place]] = bounds[place];
            }

            var gains = new WeightedRows(instance.Constraint, weights, rows.Keys);
            var stored = StoredBound.Over(run.Picks[..step]) with
            {
                Outside = gains.Heaviest(instance.MostPicks, _ => true),
            };
            return new(instance.Without(_ => true), stored);
        }

        UpperBound Exact(int step) => new(instance, StoredBound.Over(run.Picks[..step]));
        var isCheap = (instance.Objective.Cost + 500) * instance.Rows.Length <= instance.Limits.CheapPass;
        return isCheap || run.Trace.Count == 0 || instance.Constraint.Rules?.Costs is not null
            ? [.. run.Trace.Keys.Append(run.Picks.Length).Select(Exact)]
            : [.. run.Trace.Select(step => Stale(step.Key, step.Value))];
    }
}
