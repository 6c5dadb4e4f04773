using Understudy.Bounds;
using Understudy.PhaseTwo;
using Understudy.Primitives;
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
    public long CheapPass { get; init; } = 20_000_000;

    public Instance All { get; } =
        Instance.Of(problem, rows, warm: IsWide(problem.Fit.Reference)) with
        {
            Rows = problem.Eligibility.RowsOf(rows),
        };

    public Answer Select(Request request, CancellationToken cancellation)
    {
        var numbers = new Lazy<Dictionary<ulong, int>>(rows.Numbering);
        int? Find(string id) =>
            numbers.Value.TryGetValue(Hashing.Key(id), out var row)
                ? row
                : throw Eligibility.NotAtHand(id, "among the usable rows");
        var kept = problem.Recipe.Constraint.Keep.Concat(request.Keep);
        var question = Question.Of(problem, rows, All, request with { Keep = [.. kept] }, Find, cancellation);
        var survivors = question.Survivors;
        var rank = question.Rank;

        var polishes = request.Solver is null && problem.Recipe.PolishEffort > 0;
        var solving = polishes ? survivors.Measured : survivors;
        HashSet<int> boundedSteps = [survivors.Kept.Length, rank / 4, rank / 2, rank - 1];
        var greedy = new Lazy<GreedyRun>(() => LazyGreedy.Run(solving, keepsStep: boundedSteps.Contains));
        var solved = Selection.Best(solving, request.Solver ?? problem.Parameters.Solver, () => greedy.Value, []);
        var judged =
            polishes && solved.Rows.Length > 0
                ? new DataPolisher(problem, rows, survivors, rank).Polish(solved)
                : new(solved, survivors, problem.IsExact, []);

        // Greedy's steps bound f only if it ran on f, and over the same reference.
        var isOnF = judged.Instance.Objective == solving.Objective;
        var ceilings =
            survivors.Monotone && isOnF ? [.. judged.Ceilings, .. Ceilings(greedy.Value, rank)] : judged.Ceilings;
        var optimum = Optimum.Of(ceilings, judged.Instance, rank);
        var measured = AllRowsMeasure.Of(problem, rows, judged);
        return new()
        {
            Items = measured.Items,
            Value = measured.Value,
            Solver = solved.Solver,
            AtLeast = optimum.AtLeast(judged.Selection.Value),
            Estimated = !judged.IsExact,
            Cost = measured.Cost,
            CostFloor = judged.IsExact ? optimum.FloorUnder(measured.Cost) : null,
            AssignedRows = measured.AssignedRows,
            Source = AnswerSource.Data,
            DeletionsUsed = request.DeletionsUsed,
            DeletionBudget = problem.Parameters.Deletions,
        };
    }

    /// <summary>
    /// With more columns than reference rows, a row's similarities take less room than the row, and are worth keeping.
    /// </summary>
    private static bool IsWide(RowBlock reference) =>
        reference.Inputs.OfType<NumberColumn>().Any(column => column.Width > column.Count);

    private Ceiling[] Ceilings(GreedyRun run, int rank)
    {
        var survivors = run.Instance;
        Ceiling Bounded(int step, double[] bounds)
        {
            var weights = new double[rows.Count];
            for (var place = 0; place < bounds.Length; place++)
            {
                weights[survivors.Rows[place]] = bounds[place];
            }

            var heaviest = new WeightedRows(survivors.Constraint, weights, rows.Keys).Heaviest(rank, _ => true);
            return new(
                survivors with
                {
                    Rows = [],
                    Kept = [],
                },
                StoredBound.Over(run.Picks[..step]) with
                {
                    Outside = heaviest,
                },
                rank
            );
        }

        Ceiling Exact(int step) => new(survivors, StoredBound.Over(run.Picks[..step]), rank);
        return (survivors.Objective.Cost + 500) * survivors.Rows.Length <= CheapPass || run.Trace.Count == 0
            ? [.. run.Trace.Keys.Append(run.Picks.Length).Select(Exact)]
            : [.. run.Trace.Select(step => Bounded(step.Key, step.Value))];
    }
}

/// <summary>A selection, with the instance that it is valued and bounded on.</summary>
/// <param name="IsExact">Whether that instance's f is over all rows.</param>
internal sealed record JudgedSelection(Selection Selection, Instance Instance, bool IsExact, Ceiling[] Ceilings);
