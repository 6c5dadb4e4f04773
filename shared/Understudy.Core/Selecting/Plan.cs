using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>How one instance is to be solved and bounded.</summary>
internal sealed record Plan(Instance Instance, ISolver Solver, IBound Bound)
{
    public override string ToString()
    {
        var served = Instance.Objective.Terms.Select(term => term.Oracle).OfType<FacilityOracle>().Select(Served);
        return $"Up to {Instance.MostPicks:N0} of {Instance.Rows.Length:N0} rows{string.Concat(served)}. "
            + $"Solver: {Solver.Description}. Bound: {Bound.Description}.";
    }

    private static string Served(FacilityOracle oracle)
    {
        var precision = oracle.DemandPoints is Float64DemandPoints ? "double" : "single";
        return $", to serve {oracle.DemandPoints.Count:N0} in {precision} precision";
    }
}
