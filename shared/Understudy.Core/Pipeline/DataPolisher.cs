using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.PhaseTwo;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>
/// Polishes a selection from data, and bounds it by multipliers, on as many of the rows as that can afford.
/// </summary>
/// <param name="survivors">The rows that may be picked, over the problem's reference.</param>
internal sealed class DataPolisher(Problem problem, RowBlock rows, Instance survivors, int slots)
{
    /// <summary>The limits of the <see cref="JudgingSample"/>.</summary>
    private const int MostJudgingRows = 65_536;
    private const int MostJudgingNumbers = 1 << 22;

    /// <summary>At an effort of 1, swaps among so many picks take some seconds.</summary>
    private const int MostPicks = 2000;

    /// <summary>The most cycles for a pass that is made several times.</summary>
    public const double AffordablePass = 1.5e9;

    private readonly double effort = problem.Recipe.PolishEffort;

    /// <summary>A row is priced with every pick, and the rows tried grow with the picks too.</summary>
    public static bool Affords(int picks, double effort) => picks <= MostPicks * Math.Sqrt(Math.Max(1, effort));

    public JudgedSelection Polish(Selection solved)
    {
        var (judging, isExact) = Judging();
        var search = SearchState.Of(judging.Measured, solved.Rows, slots);
        if (!Polisher.IsWorthwhile(search, effort))
        {
            search = SearchState.Of(survivors.Measured, solved.Rows, slots);
            return Judged(search, survivors, problem.IsExact, solved.Solver);
        }

        var shortlisted = Shortlisted(search);
        var picks = Polisher.Polish(shortlisted.Instance, shortlisted.Rows, slots, effort);

        // A bound must see every row, which a large sample may not afford.
        var (bounded, isBoundExact) = IsAffordable(judging) ? (judging, isExact) : (survivors, problem.IsExact);
        search = SearchState.Of(bounded.Measured with { Rows = shortlisted.Instance.Rows }, picks, slots);
        return Judged(search, bounded, isBoundExact, solved.Solver);
    }

    private bool IsAffordable(Instance instance) =>
        (double)instance.Rows.Length * instance.Objective.Cost <= Math.Max(1, effort) * AffordablePass;

    private (Instance Instance, bool IsExact) Judging()
    {
        var size = JudgingSample.Size(problem, MostJudgingRows, MostJudgingNumbers);
        if (size == 0 || problem.IsExact || !Subgradient.IsTight(survivors))
        {
            return (survivors, problem.IsExact);
        }

        var sampler = new Sampler(problem.Recipe.Objective, problem.Parameters.Seed);
        var sample = sampler.First(rows.WithoutFields(), rows.AllRows(), size);
        var fit = sampler.ForPolishing(sampler.Refit(problem.Fit, sample, rows.Count, sampler.Sizes(rows).Sum()));
        return (survivors with { Objective = problem.Recipe.Objective!.Create(fit).Over(rows) }, fit.IsWhole);
    }

    /// <summary>
    /// With too many rows, a sample of them finds where the picks belong, and one pass the rows that suit those places.
    /// </summary>
    private SearchState Shortlisted(SearchState search)
    {
        var judging = search.Instance;
        var count = (int)Math.Clamp(effort * AffordablePass / search.State.PriceCost, 4 * slots, int.MaxValue);
        if (count >= judging.Rows.Length || !Subgradient.IsTight(survivors))
        {
            return search;
        }

        var sample = Ranking.First(rows, judging.Rows, judging.Seed, Ranking.Sample, count / 4);
        var placed = Polisher.Polish(
            judging with
            {
                Rows = [.. sample.Union(search.Rows).Order()],
            },
            search.Rows,
            slots,
            effort / 2
        );
        var promising = Polisher.Promising(
            SearchState.Of(survivors.Measured, placed, slots),
            count / 2,
            new(judging.Seed, "shortlist")
        );
        return SearchState.Of(judging with { Rows = promising }, placed, slots);
    }

    private JudgedSelection Judged(SearchState search, Instance bounded, bool isExact, Solver solver)
    {
        var selection = Selection.Of(bounded, search.Rows, solver);
        if (!Subgradient.Suits(bounded))
        {
            return new(selection, bounded, isExact, []);
        }

        var multipliers = Subgradient.Run(search, IsAffordable(bounded) ? bounded.Rows : search.Instance.Rows, effort);
        return new(
            selection,
            bounded,
            isExact,
            [new(bounded, StoredBound.Over([]) with { Multipliers = multipliers }, slots)]
        );
    }
}
