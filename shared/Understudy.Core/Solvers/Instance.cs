using Understudy.Constraints;
using Understudy.Evaluating;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>
/// One problem for a solver: maximize the objective over the allowed sets of <paramref name="Rows"/>, which ascend.
/// </summary>
internal sealed record Instance(
    Oracle Objective,
    Feasibility Constraint,
    int[] Rows,
    bool Monotone,
    long Seed,
    CancellationToken Cancellation = default
)
{
    /// <summary>The constraint, for the solvers that need circuits and heaviest bases.</summary>
    public Matroid Matroid => Constraint.AsMatroid("This solver", instead: "the solver 'greedy', or none");

    /// <summary>Rows that every answer must have. They are an allowed set, and among <see cref="Rows"/>.</summary>
    public int[] Kept { get; init; } = [];

    /// <summary>The most rows in an allowed set.</summary>
    public int MostPicks { get; init; } = int.MaxValue;

    /// <summary>The picks that are being served; null if every answer is solved anew.</summary>
    public Incumbent? Incumbent { get; init; }

    /// <summary>Whether it differs from what a summary was made for by deletions alone.</summary>
    public bool IsTheRecipes { get; init; } = true;

    /// <summary>The same with the rows that a request's deletions took out.</summary>
    public Instance BeforeDeletions
    {
        get => field ?? this;
        init;
    }

    /// <summary>Whether the objective is over all rows of the data, and no estimate from a sample.</summary>
    public bool IsExact { get; init; } = true;

    /// <summary>The formula of the objective, over the same rows.</summary>
    public Evaluator? Evaluator { get; init; }

    public PlanLimits Limits { get; init; } = PlanLimits.Default;

    /// <summary>Roughly the cycles of scoring every row.</summary>
    public double PassCycles => (double)Rows.Length * Objective.Cost;

    /// <summary>The same problem in its user's own measure.</summary>
    public Instance Measured => this with { Objective = Objective.MeasureAmong(Rows) };

    /// <summary>A problem on all rows of a block, with those of the recipe's kept rows that it holds.</summary>
    /// <param name="warm">Whether they will be scored many times over.</param>
    public static Instance Of(
        Problem problem,
        RowBlock rows,
        bool warm = false,
        CancellationToken cancellation = default
    )
    {
        var constraint = problem.Model.Constraint.Over(rows);
        var keys = problem.Eligibility.Kept;
        int[] kept =
            keys.Count == 0
                ? []
                : [.. rows.AllRows().Where(row => keys.Contains(rows.Keys[row])).OrderBy(row => rows.Keys[row])];
        return new(
            problem.Model.Objective.Over(rows, warm),
            constraint,
            rows.AllRows(),
            problem.Parameters.Monotone,
            problem.Parameters.Seed,
            cancellation
        )
        {
            Kept = Eligibility.Allowed(kept, rows, constraint),
            MostPicks = problem.Parameters.Rank,
            IsExact = problem.IsExact,
            Evaluator = new(problem.Model.Objective, rows, problem.Limits),
            Limits = problem.Limits,
        };
    }

    /// <summary>The same, with the objective summed over another reference.</summary>
    public Instance Over(ObjectiveSpec spec, ObjectiveFit fit, RowBlock rows)
    {
        var objective = spec.Create(fit);
        return this with
        {
            Objective = objective.Over(rows),
            Evaluator = new(objective, rows, Limits),
            IsExact = fit.IsWhole,
        };
    }

    /// <summary>The same without some rows. A deletion wins over keeping.</summary>
    public Instance Without(Func<int, bool> isGone) =>
        this with
        {
            Rows = Array.FindAll(Rows, row => !isGone(row)),
            Kept = Array.FindAll(Kept, row => !isGone(row)),
        };

    public bool Holds(int row) => Array.BinarySearch(Rows, row) >= 0;

    /// <summary>
    /// The same with no minimum above what these rows have of its group, so that no place stays empty.
    /// </summary>
    public Instance Within(int[] rows) =>
        Constraint.Rules is { } rules && rules.Shortfall(rows) > 0
            ? this with
            {
                Constraint = rules.LoweredTo(rows).ToFeasibility(),
            }
            : this;

    /// <summary>How far a set is from the rules: the picks that minimums lack, then those that a panel lacks.</summary>
    public (int Shortfall, int Vacancies) Distance(int[] picks) =>
        (Constraint.Shortfall(picks), Vacancies(picks.Length));

    public int Vacancies(int picks) =>
        Monotone && Constraint.Rules is { FillsSize: true } rules ? rules.MostPicks - picks : 0;

    public MultilinearExtension Extension()
    {
        var random = new SeededRandom(Seed, "extension");
        return Objective.Extend(Rows, oracle => new SampledExtension(
            oracle,
            Rows,
            SampledExtension.SamplesFor(this),
            random,
            Cancellation
        ));
    }
}
