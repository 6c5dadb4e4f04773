using Understudy.Bounds;
using Understudy.PhaseTwo;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>Selects from all rows, without a summary.</summary>
internal sealed class DataSelector(Problem problem, RowBlock rows)
{
    /// <summary>
    /// Up to this many cycles a pass, the ceilings get exact gains; beyond it, the looser ones that greedy left.
    /// </summary>
    private const long CheapPass = 20_000_000;

    public Instance All { get; } =
        new(
            problem.Model.Objective.Over(rows, warm: IsWide(problem.Fit.Reference)),
            problem.Model.Constraint.Over(rows),
            rows.AllRows(),
            problem.Parameters.Monotone,
            problem.Parameters.Seed
        );

    public Answer Select(IReadOnlySet<ulong> excluded, CancellationToken cancellation)
    {
        var parameters = problem.Parameters;
        var left = excluded.Count == 0 ? All.Rows : Array.FindAll(All.Rows, row => !excluded.Contains(rows.Keys[row]));
        var survivors = All with { Rows = left, Cancellation = cancellation };
        HashSet<int> boundedSteps = [0, parameters.Rank / 4, parameters.Rank / 2, parameters.Rank - 1];
        var run = new Lazy<GreedyRun>(() => LazyGreedy.Run(survivors, keepsStep: boundedSteps.Contains));
        var best = Selection.Best(survivors, parameters.Solver, () => run.Value, []);
        return new()
        {
            Items = best.Picks(rows, 1),
            Value = best.Value,
            Solver = best.Solver,
            AtLeast = parameters.Monotone ? Ceiling.AtLeast(best.Value, Ceilings(run.Value), new HashSet<int>()) : null,
            DeletionsUsed = excluded.Count,
            DeletionBudget = parameters.Deletions,
        };
    }

    /// <summary>
    /// With more columns than reference rows, a row's similarities take less room than the row, and are worth keeping.
    /// </summary>
    private static bool IsWide(RowBlock reference) =>
        reference.Inputs.OfType<NumberColumn>().Any(column => column.Width > column.Count);

    private Ceiling[] Ceilings(GreedyRun run)
    {
        var survivors = run.Instance;
        Ceiling Bounded(int step, double[] bounds)
        {
            var weights = new double[rows.Count];
            for (var place = 0; place < bounds.Length; place++)
            {
                weights[survivors.Rows[place]] = bounds[place];
            }

            var heaviest = new WeightedRows(survivors.Constraint, weights, rows.Keys).Heaviest(
                problem.Parameters.Rank,
                _ => true
            );
            return new(
                survivors with
                {
                    Rows = [],
                },
                new(run.Picks[..step], heaviest, double.MaxValue, 0),
                problem.Parameters.Rank
            );
        }

        Ceiling Exact(int step) =>
            new(survivors, new(run.Picks[..step], [], double.MaxValue, 0), problem.Parameters.Rank);
        return (survivors.Objective.Cost + 500) * survivors.Rows.Length <= CheapPass || run.Trace.Count == 0
            ? [.. run.Trace.Keys.Append(run.Picks.Length).Select(Exact)]
            : [.. run.Trace.Select(step => Bounded(step.Key, step.Value))];
    }
}
