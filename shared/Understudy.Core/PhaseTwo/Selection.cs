using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>An independent set, what each of its rows added, and the solver behind it.</summary>
internal sealed record Selection(int[] Rows, double[] Gains, Solver Solver)
{
    public double Value { get; } = Gains.Sum();

    /// <summary>
    /// The solver whose bound holds. Without a choice, an objective that is not monotone gets twin greedy beside
    /// greedy.
    /// </summary>
    public static Solver Proving(Solver? chosen, bool monotone) =>
        chosen ?? (monotone ? Solver.Greedy : Solver.TwinGreedy);

    /// <summary>Algorithm 2: the best of the solver's result and the <paramref name="fallbacks"/>.</summary>
    public static Selection Best(
        Instance survivors,
        Solver? chosen,
        Func<GreedyRun> greedy,
        IEnumerable<int[]> fallbacks
    )
    {
        var solver = chosen ?? Solver.Greedy;
        if (survivors.Kept.Length > 0 && solver != Solver.Greedy)
        {
            throw new InvalidInputException($"The solver '{Names.Of(solver)}' cannot keep ids. Use 'greedy', or none.");
        }

        if (survivors.Constraint.Rules is not null)
        {
            return UnderRules(survivors, chosen, fallbacks);
        }

        if (survivors.Kept.Length > 0)
        {
            return Ordered(survivors, greedy().Picks, solver);
        }

        var best =
            solver == Solver.Greedy && greedy() is var run
                ? new Selection(run.Picks, run.Gains, solver)
                : Solved(survivors, solver);
        if (
            Proving(chosen, survivors.Monotone) != solver
            && Solved(survivors, Solver.TwinGreedy) is var twin
            && best.IsBeatenBy(twin.Value)
        )
        {
            best = twin;
        }

        return best.OrBetter(survivors, fallbacks);
    }

    /// <summary>This, unless one of the other sets is worth more.</summary>
    public Selection OrBetter(Instance survivors, IEnumerable<int[]> others) =>
        others.Aggregate(this, (best, rows) =>
            best.IsBeatenBy(survivors.Objective.Start(rows).Value) ? Of(survivors, rows, Solver) : best
        );

    /// <param name="represented">What each pick serves best, where that means something.</param>
    public Pick[] Picks(RowBlock block, double scale, double[]? represented)
    {
        var columns = PickFields.ColumnsOf(block, Rows);
        return
        [
            .. Rows.Select(
                (row, i) =>
                    new Pick(block.Id(row), Gains[i] * scale, new PickFields(columns, i))
                    {
                        Represents = represented?[i] * scale,
                    }
            ),
        ];
    }

    /// <summary>The rows in greedy's order among themselves.</summary>
    public static Selection Ordered(Instance instance, int[] rows, Solver solver)
    {
        var ordered = LazyGreedy.Order(instance, rows);

        return new(ordered.Picks, ordered.Gains, solver);
    }

    /// <summary>The same; then, as more never hurts a monotone f, whatever else fits.</summary>
    public static Selection Of(Instance survivors, int[] rows, Solver solver)
    {
        var ordered = Ordered(survivors, rows, solver);
        if (!survivors.Monotone || survivors.Constraint.Start(rows).IsFull)
        {
            return ordered;
        }

        // Places are held for a minimum only until it is clear that no row can take them.
        var filled = LazyGreedy.Run(survivors, ordered.Rows);
        return survivors.Constraint.Shortfall(filled.Picks) == 0
            ? new(filled.Picks, [.. ordered.Gains, .. filled.Gains], solver)
            : Ordered(survivors, LazyGreedy.Run(survivors.Within(filled.Picks), filled.Picks).Picks, solver);
    }

    private static Selection UnderRules(Instance survivors, Solver? chosen, IEnumerable<int[]> fallbacks)
    {
        var attainable = survivors.Within(survivors.Rows);
        int[] Solve(Solver solver) =>
            solver == Solver.Greedy
                ? Completion.Greedy(survivors)
                : Completion.Of(survivors, SolverTypes.Solve(solver, attainable));

        var first = chosen ?? Solver.Greedy;
        var second = survivors.Kept.Length > 0 ? first : Proving(chosen, survivors.Monotone);
        var solved = Solve(first);
        var twin = second == first ? null : Solve(second);
        var others = fallbacks.Select(rows => Completion.Of(survivors, rows)).Prepend(twin).OfType<int[]>();
        var best = Completion.Best(survivors, others.Prepend(solved));
        return Ordered(survivors, best, best == twin ? second : first);
    }

    private static Selection Solved(Instance survivors, Solver solver) =>
        Of(survivors, SolverTypes.Solve(solver, survivors), solver);

    /// <summary>By more than rounding, which differs between the ways of adding a set up.</summary>
    public bool IsBeatenBy(double value) => value > Value + (1e-6 * Math.Abs(Value));
}
