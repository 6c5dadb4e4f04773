using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>Which pick serves each client, and what follows from that.</summary>
internal sealed class Assignment
{
    private readonly DemandPoints clients;
    private readonly RowBlock rows;
    private readonly int[] picks;
    private readonly float[] best;
    private readonly int[] places;

    /// <param name="picks">Rows of <paramref name="rows"/>; at least one.</param>
    /// <param name="best">Each client's best <see cref="DemandPoints.Nearness"/>.</param>
    /// <param name="places">The place among the picks of the one that has it.</param>
    public Assignment(DemandPoints clients, RowBlock rows, int[] picks, float[] best, int[] places)
    {
        this.clients = clients;
        this.rows = rows;
        this.picks = picks;
        this.best = best;
        this.places = places;
    }

    /// <summary>Each client's nearest pick, by its place among the picks.</summary>
    public ReadOnlySpan<int> Places => places.AsSpan(0, clients.Count);

    /// <summary>False if the clients are columns.</summary>
    public bool ServesRows => clients is Similarity;

    /// <summary>Null without picks, or unless exactly one term of the objective is a facility location.</summary>
    public static Assignment? Of(Oracle objective, int[] picks) =>
        picks.Length > 0 && objective.Terms.Select(term => term.Oracle).OfType<FacilityOracle>().ToArray() is [var only]
            ? only.Assign(picks)
            : null;

    /// <summary>The rows or the demand that each pick serves best. Nothing outside a radius is served.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Represented()
    {
        var demand = new double[picks.Length];
        var least = clients.LeastInside ?? float.MinValue;
        var weights = clients.Weights;
        for (int client = 0, count = clients.Count; client < count; client++)
        {
            demand[places[client]] += best[client] >= least ? weights?[client] ?? 1 : 0;
        }

        Doubles.Scale(demand, clients.Mass);
        return demand;
    }

    /// <summary>
    /// The mean distance to the nearest pick, squared for euclidean, to single precision; null where there is none.
    /// </summary>
    public double? Cost()
    {
        if (clients.Baselines is not { } baselines || !(clients.TotalDemand is > 0 and var demand))
        {
            return null;
        }

        var total = 0.0;
        for (var client = 0; client < baselines.Length; client++)
        {
            total += Math.Max(0, baselines[client] - (best[client] * (clients.Weights?[client] ?? 1)));
        }

        return clients.Scale * total / demand;
    }

    /// <summary>Each client's distance from its pick, never squared, or their similarity.</summary>
    public double[] Measures()
    {
        var measurers = Array.ConvertAll(picks, pick => clients.Measurer(rows, pick));
        return
        [
            .. Enumerable.Range(0, clients.Count).Select(client => measurers[places[client]](client, best[client])),
        ];
    }

    /// <summary>As <see cref="Cost()"/>, but exact however near a pick lies.</summary>
    /// <param name="measures">Its <see cref="Measures"/>.</param>
    public double? Cost(double[] measures)
    {
        if (clients.Baselines is null || !(clients.TotalDemand is > 0 and var demand))
        {
            return null;
        }

        var costs = measures.Select(
            (distance, client) => (clients.Weights?[client] ?? 1) * distance * (clients.IsSquared ? distance : 1)
        );
        return clients.Mass * costs.Sum() / demand;
    }
}
