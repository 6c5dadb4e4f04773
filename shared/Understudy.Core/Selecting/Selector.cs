using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>
/// The one way to an answer: a request becomes an instance, which is planned, solved, bounded and evaluated.
/// </summary>
internal static class Selector
{
    public static Answer Select(Source source, Request request, CancellationToken cancellation) =>
        AnswerBuilder.Of(Solve(source, request, cancellation));

    /// <summary>From a summary, or from its reserve if the summary's answer would be short or clearly poor.</summary>
    /// <param name="ask">The request for either, since a store lists only the deleted rows that each holds.</param>
    /// <param name="openReserve">Null if there is none.</param>
    public static async Task<Answer> SelectAsync(
        SummarySource summary,
        Func<Source, Request> ask,
        Func<Task<ReserveSource>>? openReserve,
        CancellationToken cancellation
    )
    {
        var request = ask(summary);
        if (openReserve is null)
        {
            return Select(summary, request, cancellation);
        }

        var hasKeptRows = request.KeptSurvivors.All(id => summary.Find(id) is not null);
        if (hasKeptRows && Solve(summary, request, cancellation) is var solved && IsGoodEnough(solved))
        {
            return AnswerBuilder.Of(solved);
        }

        var reserve = await openReserve().ConfigureAwait(false);
        return Select(reserve, ask(reserve), cancellation);
    }

    public static Solved Solve(Source source, Request request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var instance = source.Ask(request, cancellation);
        var plan = Planner.For(source, instance, request);
        request.OnPlan?.Invoke(plan);
        var meter = new Meter(source.Kind == AnswerSource.Data ? request.Progress : null, cancellation);
        var solution = plan.Solver.Solve(instance, meter);
        return new(source, request, plan, solution, source.IsPartial && HasRunOut(instance, solution.Picks), meter);
    }

    private static bool IsGoodEnough(Solved solved)
    {
        var request = solved.Request;
        var isUnforeseen =
            request.Where.Count > 0 || request.DeletionsUsed > solved.Source.Problem.Parameters.Deletions;
        var isPoor = isUnforeseen && !solved.Solution.IsNearIncumbent;
        return !solved.IsShort && !isPoor && solved.Plan.Instance.Constraint.Shortfall(solved.Solution.Picks) == 0;
    }

    /// <summary>Whether no surviving row at hand could join picks that are fewer than were asked for.</summary>
    private static bool HasRunOut(Instance instance, int[] picks)
    {
        // Where the rules are no matroid, the rank is only a bound, and a budget that is nearly spent asks for no more.
        var constraint = instance.Constraint;
        var usual =
            constraint is Matroid || instance.Incumbent is null
                ? instance.MostPicks
                : Math.Min(instance.MostPicks, instance.Incumbent.Picks.Length);
        var isSpent =
            constraint.Rules is { Costs: not null } rules
            && rules.CostOf(picks) * (picks.Length + 1.0) > (double)rules.Total * picks.Length;
        if (picks.Length >= usual || isSpent)
        {
            return false;
        }

        var set = constraint.Start(picks);
        return !instance.Rows.Except(picks).Any(set.CanAdd);
    }
}

/// <summary>A request, solved by its plan.</summary>
/// <param name="IsShort">Whether the picks are fewer than were asked for, and rows elsewhere might give more.</param>
internal sealed record Solved(Source Source, Request Request, Plan Plan, Solution Solution, bool IsShort, Meter Meter);
