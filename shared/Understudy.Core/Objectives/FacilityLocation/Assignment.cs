using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>Which pick serves each target, and what follows from that.</summary>
internal sealed class Assignment
{
    private readonly Targets targets;
    private readonly RowBlock rows;
    private readonly int[] picks;
    private readonly float[] best;
    private readonly int[] places;

    /// <param name="picks">Rows of <paramref name="rows"/>; at least one.</param>
    /// <param name="best">Each target's best <see cref="Targets.Nearness"/>.</param>
    /// <param name="places">The place among the picks of the one that has it.</param>
    public Assignment(Targets targets, RowBlock rows, int[] picks, float[] best, int[] places)
    {
        this.targets = targets;
        this.rows = rows;
        this.picks = picks;
        this.best = best;
        this.places = places;
    }

    /// <summary>Each target's nearest pick, by its place among the picks.</summary>
    public ReadOnlySpan<int> Places => places.AsSpan(0, targets.Count);

    /// <summary>False if the targets are columns.</summary>
    public bool ServesRows => targets is Similarity;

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
        var least = targets.LeastInside ?? float.MinValue;
        var weights = targets.Weights;
        for (int target = 0, count = targets.Count; target < count; target++)
        {
            demand[places[target]] += best[target] >= least ? weights?[target] ?? 1 : 0;
        }

        Doubles.Scale(demand, targets.Mass);
        return demand;
    }

    /// <summary>
    /// The mean distance to the nearest pick, squared for euclidean, to single precision; null where there is none.
    /// </summary>
    public double? Cost()
    {
        if (targets.Baselines is not { } baselines || !(targets.TotalDemand is > 0 and var demand))
        {
            return null;
        }

        var total = 0.0;
        for (var target = 0; target < baselines.Length; target++)
        {
            total += Math.Max(0, baselines[target] - (best[target] * (targets.Weights?[target] ?? 1)));
        }

        return targets.Scale * total / demand;
    }

    /// <summary>Each target's distance from its pick, never squared, or their similarity.</summary>
    public double[] Measures()
    {
        var measurers = Array.ConvertAll(picks, pick => targets.Measurer(rows, pick));
        return
        [
            .. Enumerable.Range(0, targets.Count).Select(target => measurers[places[target]](target, best[target])),
        ];
    }

    /// <summary>As <see cref="Cost()"/>, but exact however near a pick lies.</summary>
    /// <param name="measures">Its <see cref="Measures"/>.</param>
    public double? Cost(double[] measures)
    {
        if (targets.Baselines is null || !(targets.TotalDemand is > 0 and var demand))
        {
            return null;
        }

        var costs = measures.Select(
            (distance, target) => (targets.Weights?[target] ?? 1) * distance * (targets.IsSquared ? distance : 1)
        );
        return targets.Mass * costs.Sum() / demand;
    }
}
