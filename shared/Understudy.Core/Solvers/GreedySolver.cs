using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// The paper's Algorithm 2: the best of greedy, or the one of its kin that is named, and some given sets.
/// </summary>
/// <param name="named">Null for greedy, with twin greedy beside it if f is not monotone.</param>
internal sealed class GreedySolver(Solver? named) : ISolver
{
    /// <summary>Runs greedy, or recalls its run.</summary>
    public Func<Instance, Meter, GreedyRun> Greedy { get; init; } = (instance, _) => LazyGreedy.Run(instance);

    /// <summary>The sets that the answer must be no worse than.</summary>
    public Func<Instance, IEnumerable<int[]>> Fallbacks { get; init; } = _ => [];

    public string Description => Names.Of(named ?? Solver.Greedy);

    /// <summary>The solver whose bound holds.</summary>
    public static Solver Proving(Solver? named, bool monotone) =>
        named ?? (monotone ? Solver.Greedy : Solver.TwinGreedy);

    /// <summary>The paper's ALG: a solver's own independent set, which may be short of a basis.</summary>
    public static int[] Run(Solver solver, Instance instance) =>
        solver switch
        {
            Solver.Greedy => LazyGreedy.Solve(instance),
            Solver.TwinGreedy => TwinGreedy.Solve(instance),
            Solver.ContinuousGreedy => ContinuousGreedy.Solve(instance),
            Solver.MeasuredGreedy => MeasuredGreedy.Solve(instance),
            Solver.AidedGreedy => AidedGreedy.Solve(instance),
            _ => throw new ArgumentOutOfRangeException(nameof(solver), solver, "There is no such solver."),
        };

    public Solution Solve(Instance instance, Meter meter)
    {
        var solver = named ?? Solver.Greedy;
        if (instance.Kept.Length > 0 && solver != Solver.Greedy)
        {
            throw new InvalidInputException($"The solver '{Names.Of(solver)}' cannot keep ids. Use 'greedy', or none.");
        }

        if (instance.Constraint.Rules is not null)
        {
            return UnderRules(instance);
        }

        var run = solver == Solver.Greedy ? Greedy(instance, meter) : null;
        if (instance.Kept.Length > 0)
        {
            return Solution.Ordered(instance, run!.Picks, solver) with { Greedy = run };
        }

        var best = run is null ? Filled(instance, solver) : Solution.Of(run, solver);
        if (Proving(named, instance.Monotone) != solver)
        {
            var twin = Filled(instance, Solver.TwinGreedy);
            best = best.IsBeatenBy(twin.SearchValue) ? twin : best;
        }

        return best.OrBetter(instance, Fallbacks(instance)) with
        {
            Greedy = run,
        };
    }

    private static Solution Filled(Instance instance, Solver solver) =>
        Solution.Filled(instance, Run(solver, instance), solver);

    private Solution UnderRules(Instance instance)
    {
        var attainable = instance.Within(instance.Rows);
        int[] Completed(Solver solver) =>
            solver == Solver.Greedy ? Completion.Greedy(instance) : Completion.Of(instance, Run(solver, attainable));
        var first = named ?? Solver.Greedy;
        var second = instance.Kept.Length > 0 ? first : Proving(named, instance.Monotone);
        var solved = Completed(first);
        var twin = second == first ? null : Completed(second);
        var others = Fallbacks(instance).Select(rows => Completion.Of(instance, rows)).Prepend(twin).OfType<int[]>();
        var best = Completion.Best(instance, others.Prepend(solved));
        return Solution.Ordered(instance, best, best == twin ? second : first);
    }
}
