using Understudy.Bounds;
using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>
/// Phase II, kept warm: the summary's similarities, greedy's trace and the upper bounds are made once, for all threads.
/// </summary>
internal sealed class Selector
{
    // An oracle and a constraint may each number or repack their columns, and a reserve is joined to the summary.
    private const int CopiesOfRows = 3;

    // A row's place and weight, in the numbering by key and in each upper bound.
    private const int IndexBytes = 32;

    private readonly SummaryContents contents;
    private readonly Instance all;
    private readonly Dictionary<ulong, int> rowsByKey;
    private readonly IObjective? holdout;

    /// <summary>False if f was taken for monotone, and a sampled reference has spoilt that.</summary>
    private readonly Lazy<bool> isAsDeclared;

    /// <summary>Under a monotone f, what is left of the paper's A is worth no more than all of it.</summary>
    private readonly Lazy<double> mostOfFallbacks;

    // Threads that race to make these make the same. One that is cancelled leaves them to the next.
    private volatile GreedyRun? greedy;
    private volatile UpperBound[]? upperBounds;
    private volatile UpperBound? ofSingles;

    public Selector(SummaryContents contents)
    {
        this.contents = contents;
        rowsByKey = contents.Rows.Numbering();
        all = Instance.Of(Problem, contents.Rows, warm: true).Without(row => row >= contents.Pickable);
        holdout = contents.Holdout is { Reference.Count: > 0 } fit ? Problem.Recipe.Objective!.Create(fit) : null;
        isAsDeclared = new(() =>
            !all.Monotone || Array.TrueForAll(all.Rows, row => all.Objective.WorstLoss(row, Parameters.Rank) == 0)
        );
        mostOfFallbacks = new(() =>
            Parameters is { Monotone: true, Algorithm: Algorithm.Centralized or Algorithm.Streaming }
                ? Fallbacks(all).Select(rows => all.Objective.Start(rows).Value).DefaultIfEmpty().Max()
                : double.MaxValue
        );
    }

    public SummaryContents Contents => contents;

    /// <summary>The most memory that it holds between answers, beside the contents.</summary>
    public long Bytes =>
        all.Objective.KeptBytes
        + GreedyRun.MostTraceBytes(all.Rows.Length, Parameters.Rank)
        + (CopiesOfRows * contents.Rows.Bytes)
        + (CopiesOfRows * (contents.Reserve?.Rows.Bytes ?? 0))
        + (IndexBytes * (2L + contents.StoredBounds.Length) * contents.Rows.Count);

    private Problem Problem => contents.Problem;

    private Parameters Parameters => Problem.Parameters;

    /// <param name="hasReserve">Whether there is a reserve to turn to.</param>
    /// <returns>Null if the reserve should answer, because this answer would be short or clearly poor.</returns>
    public Answer? Select(Request request, bool hasReserve, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (
            request.Keep.FirstOrDefault(id => Find(id) is null && !request.Gone.Contains(Hashing.Key(id))) is
            { } missing
        )
        {
            return hasReserve
                ? null
                : throw Eligibility.NotAtHand(
                    missing,
                    "in the summary. Keep it in the recipe, or give the summary a reserve"
                );
        }

        var question = Ask(request, cancellation);
        var search =
            contents.Incumbent is { } incumbent && request.Solver is null
                ? question.Repaired(incumbent, hasNewRows: false)
                : null;
        var best = search is null ? Solve(question, request.Solver) : Guaranteed(question, search);
        var isShort = contents.RowsElsewhere > 0 && question.HasRunOut(best.Rows, contents.Incumbent);
        var isUnmet = question.Survivors.Constraint.Shortfall(best.Rows) > 0;
        var isUnforeseen = request.Where.Count > 0 || request.DeletionsUsed > Parameters.Deletions;
        var isPoor = isUnforeseen && (search is null || !Repair.IsNear(search, contents.Incumbent!.ObjectiveValue));
        if (hasReserve && (isShort || isUnmet || isPoor))
        {
            return null;
        }

        var answer = Describe(request, best, contents.Rows, question.Survivors, DualBounds(question), search?.State);
        answer.IsShort = isShort;
        answer.GuaranteeFactor =
            HasFactor(question) && !isUnmet ? Guarantee.Factor(Parameters, Proving(request.Solver), IsSizeOnly) : null;
        return answer;
    }

    /// <summary>The request on the summary's own rows. Ids to keep that it lacks are left out.</summary>
    public Question Ask(Request request, CancellationToken cancellation) =>
        Question.Of(Problem, contents.Rows, all, request, Find, cancellation);

    /// <summary>What the stored bounds prove for all rows of the data.</summary>
    public DualBounds DualBounds(Question question)
    {
        // The shares of fewer picks can round in a way that those of all cannot.
        if (
            question.Survivors.Constraint.Rules is { IsProportional: true } rules
            && rules.MostPicks < Problem.Model.Constraint.MostPicks
        )
        {
            return default;
        }

        upperBounds ??= Array.ConvertAll(contents.StoredBounds, bound => new UpperBound(all, bound, Parameters.Rank));
        return Bounds.DualBounds.Of(upperBounds, question.Survivors, question.Rank);
    }

    /// <param name="best">Of <paramref name="rows"/>, which <paramref name="survivors"/> is over.</param>
    /// <param name="repaired">The state that the picks came from, if any.</param>
    public Answer Describe(
        Request request,
        Selection best,
        RowBlock rows,
        Instance survivors,
        DualBounds optimum,
        SwapState? repaired = null
    )
    {
        var unmet = Shortfalls.Of(survivors.Constraint, rows, best.Rows);
        optimum = unmet.Length == 0 ? optimum : default;
        var objective = survivors.Objective;
        var assignment = (repaired as FacilitySwaps)?.Assigned(best.Rows) ?? Assignment.Of(objective, best.Rows);
        var told = holdout is null ? assignment : Assignment.Of(holdout.Over(rows), best.Rows);
        var cost = objective is FacilityOracle ? told?.Cost() : null;
        return new()
        {
            Items = best.Picks(rows, contents.ValueScale, assignment?.Represented()),
            Value = best.Value * contents.ValueScale,
            Solver = best.Solver,
            AtLeast = optimum.AtLeast(best.Value),
            Unmet = unmet,
            Estimated = !Problem.IsExact,
            Cost = cost,
            CostFloor = Problem.IsExact ? optimum.FloorUnder(cost) : null,
            DeletionsUsed = request.DeletionsUsed,
            DeletionBudget = Parameters.Deletions,
            Version = contents.Version,
        };
    }

    private bool IsSizeOnly => Problem.Model.Constraint is SizeMatroid;

    private bool HasFactor(Question question) =>
        contents.IsProven
        && question is { IsTheRecipes: true, Asked.Kept: [] }
        && isAsDeclared.Value
        && Guarantee.Covers(all.Constraint, Parameters);

    private Solver Proving(Solver? asked) => Selection.Proving(asked ?? Parameters.Solver, Parameters.Monotone);

    private int? Find(string id) =>
        rowsByKey.TryGetValue(Hashing.Key(id), out var row) && row < contents.Pickable ? row : null;

    /// <summary>The paper's Algorithm 2.</summary>
    private Selection Solve(Question question, Solver? solver)
    {
        var survivors = question.Survivors;
        if (question is not { IsTheRecipes: true, Asked.Kept: [] })
        {
            return Selection.Best(survivors, solver ?? Parameters.Solver, () => LazyGreedy.Run(survivors), []);
        }

        GreedyRun Greedy() =>
            (greedy ??= GreedyRun.Traced(question.Asked, Parameters.Rank)).Without(
                all.Rows.Where(row => !survivors.Holds(row)).ToHashSet(),
                survivors.Cancellation
            );
        return Selection.Best(survivors, solver ?? Parameters.Solver, Greedy, Fallbacks(survivors));
    }

    private IEnumerable<int[]> Fallbacks(Instance survivors) =>
        StreamSummarizers.Fallbacks(Parameters, contents.Coreset, survivors);

    /// <summary>
    /// The paper's proofs ask two things of an answer: that it is worth as much as the algorithm's own set, and at
    /// least 1/β of the best that survives in the summary. Where a bound shows the second, the solver need not run.
    /// </summary>
    private Selection Guaranteed(Question question, SearchState search)
    {
        var survivors = question.Survivors;
        var incumbent = Selection.Of(survivors, search.Rows, Parameters.Solver ?? Solver.Greedy);
        if (!HasFactor(question))
        {
            return incumbent;
        }

        // No set is worth more than its rows are alone, even if f is not monotone.
        ofSingles ??= new(all, StoredBound.Over([]), Parameters.Rank);
        var most = Math.Min(
            DualBounds(question).MostValue ?? double.MaxValue,
            ofSingles.For(survivors, question.Rank).MostValue!.Value
        );
        var beta = Guarantee.Beta(Proving(null), Parameters.Monotone, IsSizeOnly);
        if (beta * incumbent.Value < most)
        {
            return incumbent.OrBetter(survivors, [Solve(question, null).Rows]);
        }

        return incumbent.IsBeatenBy(mostOfFallbacks.Value)
            ? incumbent.OrBetter(survivors, Fallbacks(survivors))
            : incumbent;
    }
}
