using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Summaries;

/// <summary>Selects from all rows, without a summary.</summary>
internal sealed class Recomputer(Problem problem, RowBlock rows)
{
    /// <summary>
    /// Up to this many cycles a pass, the ceilings get exact gains; beyond it, the looser ones that greedy left.
    /// </summary>
    private const long CheapPass = 20_000_000;

    public Instance All { get; } =
        new(
            problem.Model.Objective.Over(rows, warm: IsWide(problem.Frame.Reference)),
            problem.Model.Matroid.Over(rows),
            rows.AllRows(),
            problem.Parameters.Monotone,
            problem.Parameters.Seed
        );

    public Answer Select(IReadOnlySet<ulong> excluded, CancellationToken cancellation)
    {
        var p = problem.Parameters;
        var left = excluded.Count == 0 ? All.Rows : Array.FindAll(All.Rows, row => !excluded.Contains(rows.Keys[row]));
        var survivors = All with { Rows = left, Cancellation = cancellation };
        HashSet<int> witnessed = [0, p.Rank / 4, p.Rank / 2, p.Rank - 1];
        var run = new Lazy<GreedyRun>(() => LazyGreedy.Run(survivors, keepsStep: witnessed.Contains));
        var best = Selection.Best(survivors, p.Solver, () => run.Value, []);
        return new()
        {
            Items = best.Picks(rows, 1),
            Value = best.Value,
            Solver = best.Solver,
            AtLeast = p.Monotone ? Ceiling.AtLeast(best.Value, Ceilings(run.Value), new HashSet<int>()) : null,
            DeletionsUsed = excluded.Count,
            DeletionBudget = p.Deletions,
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
        var keys =
            survivors.Rows.Length == rows.Count ? rows.Keys : Array.ConvertAll(survivors.Rows, row => rows.Keys[row]);
        Ceiling Bounded(int step, double[] bounds)
        {
            var basis = survivors.Matroid.Basis(
                Ranking
                    .Descending(bounds, keys)
                    .TakeWhile(place => bounds[place] > 0)
                    .Select(place => survivors.Rows[place])
            );
            var weights = Array.ConvertAll(basis, row => bounds[Array.BinarySearch(survivors.Rows, row)]);
            return new(
                survivors with
                {
                    Rows = [],
                },
                new(run.Picks[..step], weights, double.MaxValue, 0),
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
