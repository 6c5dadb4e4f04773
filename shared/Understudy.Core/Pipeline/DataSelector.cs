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
    /// Up to this many cycles a pass, the upper bounds get exact gains; beyond it, the looser ones that greedy left.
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
        Shortfalls.RequireNone(question.Asked, rows);
        var meter = new Meter(request.Progress, cancellation);
        var outcome = ManyPickSelector.Suits(problem, request, question)
            ? ManyPickSelector.Select(problem, rows, question, meter)
            : Solve(question.Survivors, question.Rank, request, meter);
        meter.Report(1);
        return new()
        {
            Items = outcome.Measured.Items,
            Value = outcome.Measured.Value,
            Solver = outcome.Solver,
            AtLeast = outcome.AtLeast,
            Unmet = outcome.Unmet,
            Estimated = !outcome.IsExact,
            Cost = outcome.Measured.Cost,
            CostFloor = outcome.CostFloor,
            AssignedRows = outcome.Measured.AssignedRows,
            Source = AnswerSource.Data,
            DeletionsUsed = request.DeletionsUsed,
            DeletionBudget = problem.Parameters.Deletions,
            Caution = outcome.IsExact ? null : Overfitting.Warning(problem, outcome.Measured.Items.Length),
        };
    }

    private Outcome Solve(Instance survivors, int rank, Request request, Meter meter)
    {
        var effort = problem.Recipe.PolishEffort;

        // Under a budget the rank counts the cheapest rows, and only greedy's set tells how many picks there are.
        var hasBudget = survivors.Constraint.Rules?.Costs is not null;
        var polishes = request.Solver is null && effort > 0 && (hasBudget || DataPolisher.Affords(rank, effort));
        var solving = polishes ? survivors.Measured : survivors;
        HashSet<int> boundedSteps = [survivors.Kept.Length, rank / 4, rank / 2, rank - 1];
        var greedy = new Lazy<GreedyRun>(() =>
            LazyGreedy.Run(solving, keepsStep: boundedSteps.Contains, onPick: picks =>
                meter.Report((polishes ? 0.5 : 1) * picks / rank)
            )
        );
        var solved = Selection.Best(solving, request.Solver ?? problem.Parameters.Solver, () => greedy.Value, []);
        var judged =
            !polishes || solved.Rows.Length == 0 ? new(solved, survivors, problem.IsExact, [])
            : DataPolisher.Affords(solved.Rows.Length, effort)
                ? new DataPolisher(problem, rows, survivors, rank).Polish(solved)
            : new(Selection.Ordered(survivors, solved.Rows, solved.Solver), survivors, problem.IsExact, []);

        // Greedy's steps bound f only if it ran on f, and over the same reference.
        var isOnF = judged.Instance.Objective == solving.Objective;
        var upperBounds =
            survivors.Monotone && isOnF
                ? [.. judged.UpperBounds, .. UpperBounds(greedy.Value, rank)]
                : judged.UpperBounds;
        var unmet = Shortfalls.Of(survivors.Constraint, rows, judged.Selection.Rows);
        var optimum = unmet.Length == 0 ? DualBounds.Of(upperBounds, judged.Instance, rank) : default;
        var measured = AllRowsMeasure.Of(problem, rows, judged);
        var costFloor = judged.IsExact ? optimum.FloorUnder(measured.Cost) : null;
        return new(measured, solved.Solver, judged.IsExact, optimum.AtLeast(judged.Selection.Value), costFloor)
        {
            Unmet = unmet,
        };
    }

    /// <summary>
    /// With more columns than reference rows, a row's similarities take less room than the row, and are worth keeping.
    /// </summary>
    private static bool IsWide(RowBlock reference) =>
        reference.Inputs.OfType<NumberColumn>().Any(column => column.Width > column.Count);

    private UpperBound[] UpperBounds(GreedyRun run, int rank)
    {
        var survivors = run.Instance;
        UpperBound Bounded(int step, double[] bounds)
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

        UpperBound Exact(int step) => new(survivors, StoredBound.Over(run.Picks[..step]), rank);
        return
            (survivors.Objective.Cost + 500) * survivors.Rows.Length <= CheapPass
            || run.Trace.Count == 0
            || survivors.Constraint.Rules?.Costs is not null
            ? [.. run.Trace.Keys.Append(run.Picks.Length).Select(Exact)]
            : [.. run.Trace.Select(step => Bounded(step.Key, step.Value))];
    }
}

/// <summary>Picks from data, and what is proven of them.</summary>
/// <param name="IsExact">Whether the proof is for all rows.</param>
internal sealed record Outcome(AllRowsMeasure Measured, Solver Solver, bool IsExact, double? AtLeast, double? CostFloor)
{
    public UnmetMinimum[] Unmet { get; init; } = [];
}

/// <summary>A selection, with the instance that it is valued and bounded on.</summary>
/// <param name="IsExact">Whether that instance's f is over all rows.</param>
internal sealed record JudgedSelection(Selection Selection, Instance Instance, bool IsExact, UpperBound[] UpperBounds);
