namespace Understudy.Solvers;

/// <summary>Makes answers of allowed sets: they meet the minimums as far as can be, and leave no room unused.</summary>
internal static class Completion
{
    /// <summary>Greedy's set; under a budget, the best of greedy by gain and by gain per cost.</summary>
    public static int[] Greedy(Instance instance)
    {
        var attainable = instance.Within(instance.Rows);
        var picks = LazyGreedy.Solve(attainable);
        return instance.Constraint.Rules is null
            ? picks
            : Best(instance, CostGreedy.Solve(attainable).Prepend(picks).Select(rows => Of(instance, rows)));
    }

    public static int[] Of(Instance instance, int[] start)
    {
        var picks = instance.Constraint.Rules is null
            ? start
            : MinimumSearch.Run(instance.Within(instance.Rows), start);
        return instance.Constraint.Start(picks).IsFull ? picks : LazyGreedy.Run(instance.Within(picks), picks).Picks;
    }

    /// <summary>Value decides only among the sets that come as near to the rules. Of equals, the first wins.</summary>
    public static int[] Best(Instance instance, IEnumerable<int[]> sets) =>
        sets.MinBy(rows => (instance.Distance(rows), -instance.Objective.Start(rows).Value))!;
}
