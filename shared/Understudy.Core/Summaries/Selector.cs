using Understudy.Guarantees;
using Understudy.Matroids;
using Understudy.Solvers;
using Understudy.Summarizers.Streams;

namespace Understudy.Summaries;

/// <summary>
/// Phase II, kept warm: the summary's similarities, greedy's trace and the ceilings are made once, for all threads.
/// </summary>
internal sealed class Selector
{
    private readonly Contents contents;
    private readonly Instance all;
    private readonly Dictionary<ulong, int> rowsByKey;

    // Threads that race to make these make the same. One that is cancelled leaves them to the next.
    private volatile GreedyRun? greedy;
    private volatile Ceiling[]? ceilings;

    public Selector(Contents contents)
    {
        var (model, p) = (contents.Problem.Model, contents.Problem.Parameters);
        (this.contents, rowsByKey) = (contents, contents.Rows.Numbering());
        int[] pickable = [.. Enumerable.Range(0, contents.Pickable)];
        all = new(
            model.Objective.Over(contents.Rows, warm: true),
            model.Matroid.Over(contents.Rows),
            pickable,
            p.Monotone,
            p.Seed
        );
    }

    public Answer Select(IReadOnlySet<ulong> keys, int deletionsUsed, Solver? solver, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var p = contents.Problem.Parameters;
        var gone = RowsOf(keys);
        var survivors = all with
        {
            Rows = Array.FindAll(all.Rows, row => !gone.Contains(row)),
            Cancellation = cancellation,
        };
        GreedyRun Greedy() =>
            (greedy ??= GreedyRun.Traced(all with { Cancellation = cancellation }, p.Rank)).Without(gone, cancellation);

        var best = Selection.Best(
            survivors,
            solver ?? p.Solver,
            Greedy,
            StreamSummarizers.Fallbacks(p, contents.Coreset, survivors)
        );
        ceilings ??= Array.ConvertAll(contents.Witnesses, witness => new Ceiling(all, witness, p.Rank));
        return new()
        {
            Items = best.Picks(contents.Rows, contents.ValueScale),
            Value = best.Value * contents.ValueScale,
            Solver = best.Solver,
            AtLeast = Ceiling.AtLeast(best.Value, ceilings, gone),
            GuaranteeFactor = contents.IsProven
                ? Guarantee.Factor(
                    p,
                    Selection.Proving(solver ?? p.Solver, p.Monotone),
                    contents.Problem.Model.Matroid is SizeMatroid
                )
                : null,
            DeletionsUsed = deletionsUsed,
            DeletionBudget = p.Deletions,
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
