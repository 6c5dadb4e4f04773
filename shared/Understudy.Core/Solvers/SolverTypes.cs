namespace Understudy.Solvers;

/// <summary>The paper's ALG: the solvers that Phase II can run.</summary>
internal static class SolverTypes
{
    /// <summary>The solver's own independent set, which may be short of a basis.</summary>
    public static int[] Solve(Solver solver, Instance instance) =>
        solver switch
        {
            Solver.Greedy => LazyGreedy.Solve(instance),
            Solver.TwinGreedy => TwinGreedy.Solve(instance),
            Solver.ContinuousGreedy => ContinuousGreedy.Solve(instance),
            Solver.MeasuredGreedy => MeasuredGreedy.Solve(instance),
            Solver.AidedGreedy => AidedGreedy.Solve(instance),
            _ => throw new ArgumentOutOfRangeException(nameof(solver), solver, "There is no such solver."),
        };
}
