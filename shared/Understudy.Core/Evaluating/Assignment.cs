using System.Runtime.CompilerServices;
using Understudy.Objectives;

namespace Understudy.Evaluating;

/// <summary>Which pick serves each client of facility location, and all that follows from that.</summary>
/// <param name="Gains">What each pick adds to those before it.</param>
/// <param name="Places">Of each client's nearest pick among the picks; of equally near ones, the first.</param>
/// <param name="Dissimilarities">Of each client to that pick; infinite without picks.</param>
internal sealed record Assignment(
    FacilityFormula Formula,
    int[] Picks,
    double[] Gains,
    int[] Places,
    double[] Dissimilarities
)
{
    public static Assignment Empty(FacilityFormula formula)
    {
        var dissimilarities = GC.AllocateUninitializedArray<double>(formula.Count);
        Array.Fill(dissimilarities, double.PositiveInfinity);
        return new(formula, [], [], new int[formula.Count], dissimilarities);
    }

    /// <summary>What a client lacks of a pick in its own place.</summary>
    public double Shortfall(int client) =>
        Formula.Loss(client, Dissimilarities[client]) - Formula.Loss(client, Formula.Least(client));

    public bool HasRoute(int client) => !(Dissimilarities[client] >= Formula.NoRoute);

    /// <summary>The demand that no pick has a route to.</summary>
    public double Unserved() =>
        Formula.NoRoute is null
            ? 0
            : Formula.Mass * Enumerable.Range(0, Formula.Count).Where(client => !HasRoute(client)).Sum(Formula.Weight);

    /// <summary>The rows or the demand that each pick serves best. Nothing outside a radius is served.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Represented()
    {
        var demand = new double[Picks.Length];
        var reach = Formula.Reach;
        for (var client = 0; client < Places.Length; client++)
        {
            if (Dissimilarities[client] <= reach)
            {
                demand[Places[client]] += Formula.Weight(client);
            }
        }

        return Array.ConvertAll(demand, weight => weight * Formula.Mass);
    }

    /// <summary>A served client's mean distance to its pick, squared for euclidean; null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Cost()
    {
        if (!Formula.HasCost || Picks.Length == 0)
        {
            return null;
        }

        var total = 0.0;
        var weights = 0.0;
        var reach = Formula.Reach;
        for (var client = 0; client < Dissimilarities.Length; client++)
        {
            if (Dissimilarities[client] <= reach)
            {
                total += Formula.Weight(client) * Dissimilarities[client];
                weights += Formula.Weight(client);
            }
        }

        return weights > 0 ? total / weights : null;
    }

    /// <summary>
    /// The greatest distance from a served client to its pick, never squared; null where there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Farthest()
    {
        var reach = Formula.Reach;
        var greatest = double.NegativeInfinity;
        for (var client = 0; client < Dissimilarities.Length; client++)
        {
            if (Dissimilarities[client] > greatest && Dissimilarities[client] <= reach && Formula.Weight(client) > 0)
            {
                greatest = Dissimilarities[client];
            }
        }

        return Formula.IsDistance && greatest >= 0 ? Formula.Measure(greatest) : null;
    }
}
