using Understudy.Bounds;
using Understudy.Constraints;
using Understudy.Evaluating;
using Understudy.PhaseOne;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;
using Understudy.Summaries;

namespace Understudy.Selecting;

/// <summary>
/// A summary, kept warm: its similarities, greedy's trace and its bounds are made once, for all threads.
/// </summary>
internal sealed class SummarySource : Source
{
    // An oracle and a constraint may each number or repack their columns, and a reserve is joined to the summary.
    private const int CopiesOfRows = 3;

    // A row's place and weight, in the numbering by key and in each upper bound.
    private const int IndexBytes = 32;

    /// <summary>False if f was taken for monotone, and a sampled reference has spoilt that.</summary>
    private readonly Lazy<bool> isAsDeclared;

    /// <summary>Under a monotone f, what is left of the paper's A is worth no more than all of it.</summary>
    private readonly Lazy<double> mostOfFallbacks;

    // Threads that race to make these make the same. One that is cancelled leaves them to the next.
    private volatile GreedyRun? greedy;
    private volatile UpperBound[]? upperBounds;
    private volatile UpperBound? ofSingles;

    public SummarySource(SummaryContents contents)
        : base(contents.Problem, contents.Rows)
    {
        Summary = contents;
        var all = Instance.Of(Problem, Rows, warm: true).Without(row => row >= contents.Pickable);
        All = all with { Incumbent = IncumbentOf(contents, all) };
        (Evaluator, Holdout) = EvaluatorsOver(Rows);
        isAsDeclared = new(() =>
            !all.Monotone || Array.TrueForAll(all.Rows, row => all.Objective.WorstLoss(row, Parameters.Rank) == 0)
        );
        mostOfFallbacks = new(() =>
            Parameters is { Monotone: true, Algorithm: Algorithm.Centralized or Algorithm.Streaming }
                ? Fallbacks(all).Select(rows => all.Objective.Start(rows).Value).DefaultIfEmpty().Max()
                : double.MaxValue
        );
    }

    public override AnswerSource Kind => AnswerSource.Summary;

    public override SummaryContents Summary { get; }

    public override Instance All { get; }

    public override Evaluator Evaluator { get; }

    public override Evaluator? Holdout { get; }

    public override bool IsPartial => Summary.RowsElsewhere > 0;

    /// <summary>The most memory that it holds between answers, beside the contents.</summary>
    public long Bytes =>
        All.Objective.KeptBytes
        + Evaluator.KeptBytes
        + (Holdout?.KeptBytes ?? 0)
        + GreedyRun.MostTraceBytes(All.Rows.Length, Parameters.Rank)
        + (CopiesOfRows * Rows.Bytes)
        + (CopiesOfRows * (Summary.Reserve?.Rows.Bytes ?? 0))
        + (IndexBytes * (2L + Summary.StoredBounds.Length) * Rows.Count);

    /// <summary>No set that the paper's algorithm kept is worth more.</summary>
    public double MostOfFallbacks => mostOfFallbacks.Value;

    protected override string Place => "in the summary. Keep it in the recipe, or give the summary a reserve";

    private Parameters Parameters => Problem.Parameters;

    private bool IsSizeOnly => Problem.Model.Constraint is SizeMatroid;

    public override int? Find(string id) => base.Find(id) is var row && row < Summary.Pickable ? row : null;

    /// <summary>Over the reference and the holdout, for picks among some rows.</summary>
    public (Evaluator Evaluator, Evaluator? Holdout) EvaluatorsOver(RowBlock rows)
    {
        // The picks, and as many understudies, of which a few picks may need several each.
        var mostKept = (2 * Parameters.Rank) + 64;
        var holdout = Summary.Holdout is { Reference.Count: > 0 } fit ? Problem.Recipe.Objective!.Create(fit) : null;
        return (
            new(Problem.Model.Objective, rows, Problem.Limits, mostKept),
            holdout is null ? null : new(holdout, rows, Problem.Limits, mostKept)
        );
    }

    /// <summary>What the stored bounds prove for all rows of the data.</summary>
    public DualBounds Bounds(Instance instance)
    {
        // The shares of fewer picks can round in a way that those of all cannot.
        if (
            instance.Constraint.Rules is { IsProportional: true } rules
            && rules.MostPicks < Problem.Model.Constraint.MostPicks
        )
        {
            return default;
        }

        upperBounds ??= Array.ConvertAll(Summary.StoredBounds, bound => new UpperBound(
            All,
            bound,
            Problem.StoredRounding
        ));
        return DualBounds.Of(upperBounds, instance);
    }

    /// <summary>No set of the summary's is worth more than its rows are alone, even if f is not monotone.</summary>
    public double MostOfSingles(Instance instance) =>
        (ofSingles ??= new(All, StoredBound.Over([]))).For(instance).MostValue!.Value;

    /// <summary>Greedy on the recipe's own question, which goes on from the first of its picks that is gone.</summary>
    public GreedyRun Greedy(Instance instance) =>
        (greedy ??= GreedyRun.Traced(instance.BeforeDeletions, Parameters.Rank)).Without(
            All.Rows.Where(row => !instance.Holds(row)).ToHashSet(),
            instance.Cancellation
        );

    public IEnumerable<int[]> Fallbacks(Instance instance) =>
        StreamSummarizers.Fallbacks(Parameters, Summary.Coreset, instance);

    /// <summary>Whether the paper's proofs cover the instance.</summary>
    public bool HasFactor(Instance instance) =>
        Summary.IsProven
        && instance is { IsTheRecipes: true, BeforeDeletions.Kept: [] }
        && isAsDeclared.Value
        && Guarantee.Covers(All.Constraint, Parameters);

    /// <param name="asked">In place of the recipe's solver.</param>
    public double? Factor(Instance instance, Solver? asked) =>
        HasFactor(instance) ? Guarantee.Factor(Parameters, Proving(asked), IsSizeOnly) : null;

    /// <summary>The paper's β of the recipe's solver.</summary>
    public double? Beta() => Guarantee.Beta(Proving(null), Parameters.Monotone, IsSizeOnly);

    /// <summary>
    /// An erased row needs no serving, so its pick may now do more elsewhere than the picks ever did.
    /// </summary>
    private static Incumbent? IncumbentOf(SummaryContents contents, Instance all) =>
        contents is { Incumbent: { } incumbent, Erased: > 0, Problem: var problem }
        && (problem.Fit.Reference.Count > 0 || problem.Recipe.ColumnsOfRows.Count > 0)
            ? Repair.Reappraised(all.Measured, incumbent, all.MostPicks)
            : contents.Incumbent;

    private Solver Proving(Solver? asked) => GreedySolver.Proving(asked ?? Parameters.Solver, Parameters.Monotone);
}
