namespace Understudy.Solvers;

/// <summary>An allowed set, and the solver behind it.</summary>
/// <param name="SearchValue">f as the search reckons it, only for comparing sets.</param>
internal sealed record Solution(int[] Picks, double SearchValue, Solver Solver)
{
    /// <summary>Greedy's run on the way, if there was one. Its steps give bounds.</summary>
    public GreedyRun? Greedy { get; init; }

    /// <summary>The rows that the search ended among, where those are not all.</summary>
    public int[]? Shortlist { get; init; }

    /// <summary>Whether it repairs an incumbent, and is about as good as that was.</summary>
    public bool IsNearIncumbent { get; init; }

    /// <summary>The rows in greedy's order among themselves.</summary>
    public static Solution Ordered(Instance instance, int[] rows, Solver solver) =>
        Of(LazyGreedy.Order(instance, rows), solver);

    /// <summary>The same; then, as more never hurts a monotone f, whatever else fits.</summary>
    public static Solution Filled(Instance instance, int[] rows, Solver solver)
    {
        var ordered = Ordered(instance, rows, solver);
        if (!instance.Monotone || instance.Constraint.Start(rows).IsFull)
        {
            return ordered;
        }

        // Places are held for a minimum only until it is clear that no row can take them.
        var filled = LazyGreedy.Run(instance, ordered.Picks);
        return instance.Constraint.Shortfall(filled.Picks) == 0
            ? Of(filled, solver)
            : Ordered(instance, LazyGreedy.Run(instance.Within(filled.Picks), filled.Picks).Picks, solver);
    }

    public static Solution Of(GreedyRun run, Solver solver) => new(run.Picks, run.Value, solver);

    /// <summary>This, unless one of the other sets is worth more.</summary>
    public Solution OrBetter(Instance instance, IEnumerable<int[]> others) =>
        others.Aggregate(this, (best, rows) =>
            best.IsBeatenBy(instance.Objective.Start(rows).Value) ? Filled(instance, rows, Solver) : best
        );

    /// <summary>By more than rounding, which differs between the ways of adding a set up.</summary>
    public bool IsBeatenBy(double value) => value > SearchValue + (1e-6 * Math.Abs(SearchValue));
}
