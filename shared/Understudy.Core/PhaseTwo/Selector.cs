using Understudy.Bounds;
using Understudy.Constraints;
using Understudy.PhaseOne;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>
/// Phase II, kept warm: the summary's similarities, greedy's trace and the ceilings are made once, for all threads.
/// </summary>
internal sealed class Selector
{
    private readonly SummaryContents contents;
    private readonly Instance all;
    private readonly Dictionary<ulong, int> rowsByKey;

    // Threads that race to make these make the same. One that is cancelled leaves them to the next.
    private volatile GreedyRun? greedy;
    private volatile Ceiling[]? ceilings;

    public Selector(SummaryContents contents)
    {
        var model = contents.Problem.Model;
        var parameters = contents.Problem.Parameters;
        this.contents = contents;
        rowsByKey = contents.Rows.Numbering();
        int[] pickable = [.. Enumerable.Range(0, contents.Pickable)];
        all = new(
            model.Objective.Over(contents.Rows, warm: true),
            model.Constraint.Over(contents.Rows),
            pickable,
            parameters.Monotone,
            parameters.Seed
        );
    }

    public Answer Select(Request request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var parameters = contents.Problem.Parameters;
        var gone = RowsOf(request.Gone);
        var solver = request.Solver ?? parameters.Solver;
        var survivors = all with
        {
            Rows = Array.FindAll(all.Rows, row => !gone.Contains(row)),
            Cancellation = cancellation,
        };
        GreedyRun Greedy() =>
            (greedy ??= GreedyRun.Traced(all with { Cancellation = cancellation }, parameters.Rank)).Without(
                gone,
                cancellation
            );

        var best = Selection.Best(
            survivors,
            solver,
            Greedy,
            StreamSummarizers.Fallbacks(parameters, contents.Coreset, survivors)
        );
        ceilings ??= Array.ConvertAll(contents.StoredBounds, bound => new Ceiling(all, bound, parameters.Rank));
        return new()
        {
            Items = best.Picks(contents.Rows, contents.ValueScale),
            Value = best.Value * contents.ValueScale,
            Solver = best.Solver,
            AtLeast = Ceiling.AtLeast(best.Value, ceilings, gone),
            GuaranteeFactor = contents.IsProven
                ? Guarantee.Factor(
                    parameters,
                    Selection.Proving(solver, parameters.Monotone),
                    contents.Problem.Model.Constraint is SizeMatroid
                )
                : null,
            DeletionsUsed = request.DeletionsUsed,
            DeletionBudget = parameters.Deletions,
            Version = contents.Version,
        };
    }

    private HashSet<int> RowsOf(IReadOnlySet<ulong> keys)
    {
        var rows = new HashSet<int>();
        foreach (var key in keys.Count <= rowsByKey.Count ? keys : contents.Rows.Keys.Where(keys.Contains))
        {
            if (rowsByKey.TryGetValue(key, out var row))
            {
                rows.Add(row);
            }
        }

        return rows;
    }
}
