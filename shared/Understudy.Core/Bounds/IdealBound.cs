using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>No picks can serve a row better than the row itself would.</summary>
internal sealed class IdealBound(FacilityFormula formula) : IBound
{
    public string Description => "the value of picking every row";

    public Proof Prove(Instance instance, Solution solution)
    {
        double Ideal(int client) => formula.Gain(client, double.PositiveInfinity, formula.Least(client));
        return new(new(formula.Mass * Enumerable.Range(0, formula.Count).Sum(Ideal), LeastCost: null));
    }
}
