using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.PhaseTwo;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>Selects for facility location where the picks are so many that each serves only its neighbours.</summary>
internal static class ManyPickSelector
{
    /// <summary>The share of the time that goes to greedy, if polishing follows.</summary>
    private const double GreedysShare = 0.8;

    /// <summary>
    /// Swaps among all rows do better in few dimensions, so they keep the cases that they can afford and do not
    /// overfit. A named solver or reference asks for just that, however many the picks are.
    /// </summary>
    public static bool Suits(Problem problem, Request request, Question question) =>
        problem.Recipe is { Objective: { SumsOverReference: true } objective, Solver: null, Reference: null }
        && objective.Type == FacilityLocation.Type
        && request.Solver is null
        && question.Survivors.Constraint.Rules is null
        && question.Rank > Surveyor.MostSampledPicks
        && (
            Overfitting.Occurs(problem, question.Rank)
            || (problem.Recipe.PolishEffort is > 0 and var effort && !DataPolisher.Affords(question.Rank, effort))
            || (double)question.Survivors.Rows.Length * question.Survivors.Objective.Cost > DataPolisher.AffordablePass
        );

    public static Outcome Select(Problem problem, RowBlock rows, Question question, Meter meter)
    {
        var nearness = new Nearness(problem.Recipe.Objective!.TermsOver(problem.SampledFit)[0], rows);
        var served = StagedGreedy.Run(nearness, question.Survivors, question.Rank, meter.Part(0, GreedysShare));
        served = new AlternatingMedoids(nearness, question.Survivors).Run(
            served,
            problem.Recipe.PolishEffort,
            meter.Part(GreedysShare, 1)
        );

        // No picks can serve a row better than the row itself would.
        var measured = AllRowsMeasure.Of(rows, nearness, served);
        var shortfall = Enumerable.Range(0, rows.Count).Sum(served.Shortfall);
        var optimum = new DualBounds(measured.Value + shortfall, null);
        return new(
            measured,
            Solver.Greedy,
            IsExact: true,
            optimum.AtLeast(measured.Value),
            optimum.FloorUnder(measured.Cost)
        );
    }
}
