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

        foreach (var rows in fallbacks)
        {
            best = best.IsBeatenBy(survivors.Objective.Start(rows).Value) ? Of(survivors, rows, best.Solver) : best;
        }

        return best;
    }

    public Pick[] Picks(RowBlock block, double scale) =>
        [
            .. Rows.Select(
                (row, i) =>
                {
                    var fields = new OrderedDictionary<string, string>(block.Fields.Length);
                    foreach (var field in block.Fields)
                    {
                        fields[field.Name] = field.Values.Text(row);
                    }

                    return new Pick(block.Id(row), Gains[i] * scale, fields);
                }
            ),
        ];

    private static Selection Solved(Instance survivors, Solver solver) =>
        Of(survivors, SolverTypes.Solve(solver, survivors), solver);

    /// <summary>
    /// The rows in greedy's order among themselves; then, as more never hurts a monotone f, whatever else fits.
    /// </summary>
    private static Selection Of(Instance survivors, int[] rows, Solver solver)
    {
        var ordered = LazyGreedy.Run(survivors with { Rows = [.. rows.Order()], Monotone = true });
        var filled = survivors.Monotone ? LazyGreedy.Run(survivors, ordered.Picks) : null;
        return filled is null
            ? new(ordered.Picks, ordered.Gains, solver)
            : new(filled.Picks, [.. ordered.Gains, .. filled.Gains], solver);
    }

    /// <summary>By more than rounding, which differs between the ways of adding a set up.</summary>
    private bool IsBeatenBy(double value) => value > Value + (1e-6 * Math.Abs(Value));
}
