using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// Holds a search's incremental state to a fresh one, and to the evaluator. Property tests turn it on.
/// </summary>
internal static class StateCheck
{
    /// <summary>Of the sums that a state keeps in double precision, as a share of the value and the losses.</summary>
    private const double Drift = 1e-6;

    /// <param name="foreseen">The value that the last move was priced to reach; null where it was not priced.</param>
    public static void Verify(SearchState search, double? foreseen)
    {
        var state = search.State;
        var slots = Enumerable.Range(0, state.Picks.Length);
        var drift = Drift * (Math.Abs(state.ObjectiveValue) + slots.Sum(slot => Math.Abs(state.Loss(slot))));
        var fresh = state.Recomputed();
        Require(state.ObjectiveValue, fresh.ObjectiveValue, drift, "value");
        foreach (var slot in slots)
        {
            Require(state.Loss(slot), fresh.Loss(slot), drift, "loss of a pick");
        }

        if (foreseen is { } priced && state.IsExact)
        {
            Require(priced, state.ObjectiveValue, drift + (Drift * Math.Abs(priced)), "price of a swap");
        }

        if (state.IsExact && search.Instance.Evaluator is { } evaluator)
        {
            var evaluation = evaluator.Evaluate(search.Rows);
            var objective = search.Instance.Objective;
            var rounding = objective.RoundingOver(state.Picks.Length);
            var (truth, error) = objective is FacilityOracle { IsCost: true, DemandPoints.Formula: var formula }
                ? (-formula.TotalDemand * (evaluation.Cost() ?? 0), rounding.OfCost)
                : (evaluation.Value, rounding.OfValue);
            error += (Drift + rounding.OfDistances + rounding.OfSums) * Math.Abs(truth);
            Require(state.ObjectiveValue, truth, error, "value, beside the evaluator's,");
        }
    }

    private static void Require(double held, double truth, double error, string what)
    {
        if (!(Math.Abs(held - truth) <= error))
        {
            throw new InvalidOperationException($"The search's {what} is {held:R}, and should be {truth:R}.");
        }
    }
}
