using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The clients of facility location, as a search sees them. Similarities are floats in a unit of their own, so that
/// data of any magnitude fits, and are already multiplied by the client's weight. A client is worth what its best
/// similarity has above its floor.
/// </summary>
internal abstract class DemandPoints
{
    /// <summary>
    /// A cost counts distances up to this many baselines. Few picks are farther, and a finite limit keeps the empty
    /// set's cost a number.
    /// </summary>
    private const float FarthestCounted = 64;

    /// <summary>It also counts them up to this many times that of a row which can be picked.</summary>
    private const float BeyondKnownRow = 4;

    /// <summary>Where all demand lies in one place the baselines are 0, and a pick there must still gain.</summary>
    private const float LeastCounted = 1e-30f;

    protected DemandPoints(FacilityFormula formula)
    {
        Formula = formula;
        Floors = new float[Count];
        var weightUnit = UnitOf(formula.Weights?.DefaultIfEmpty().Average() ?? 1);
        Mass = formula.Mass * weightUnit;
        if (formula.Weights is { } weights)
        {
            Weights = new float[Padded];
            for (var client = 0; client < weights.Length; client++)
            {
                Weights[client] = (float)(weights[client] / weightUnit);
            }
        }
    }

    public FacilityFormula Formula { get; }

    public ulong[] Keys => Formula.Keys;

    public int Count => Keys.Length;

    /// <summary>Turns a sum of similarities into the objective's value.</summary>
    public abstract double Scale { get; }

    public abstract Rounding Rounding { get; }

    /// <summary>Null if all are 1.</summary>
    public float[]? Weights { get; }

    /// <summary>Each client's similarity to a pick at its baseline.</summary>
    public float[] Floors { get; }

    /// <summary>Each client's similarity to a pick at distance 0; null unless distances have a cost.</summary>
    public float[]? Ideals { get; protected init; }

    /// <summary>Under a radius, the least unweighted similarity that counts as inside.</summary>
    public float? LeastInside { get; protected init; }

    /// <summary>In the objective's unit.</summary>
    public double TotalOfFloors => Scale * Doubles.Sum(Floors);

    /// <inheritdoc cref="TotalOfFloors"/>
    public double TotalOfIdeals => Scale * Doubles.Sum(Ideals);

    /// <summary>How many rows, or how much demand, a weight of 1 stands for.</summary>
    protected double Mass { get; }

    protected int Padded => (Count + Tiles.Panel - 1) & -Tiles.Panel;

    /// <summary>In single precision where that will do. Distances that are given cost no more in double.</summary>
    public static DemandPoints Of(FacilityFormula formula) =>
        formula is PointFormula points && KernelRounding.IsTolerable(points, points.Term.Fit.Accuracy)
            ? new Float32DemandPoints(points)
            : new Float64DemandPoints(formula);

    /// <summary>A power of two near a magnitude.</summary>
    public static double UnitOf(double magnitude) => magnitude > 1e-100 ? Math.ScaleB(1, Math.ILogB(magnitude)) : 1;

    /// <summary>The similarities that f adds up.</summary>
    public SimilaritySource ServedBy(RowBlock rows) =>
        Source(rows, Weights is null && LeastInside is null ? null : Finish);

    /// <summary>Each client's best similarity under the empty set. The padding can never be improved.</summary>
    /// <param name="forCost">Whether a pick beyond the baseline still counts.</param>
    public float[] Unserved(bool forCost = false)
    {
        var best = new float[Padded];
        Floors.CopyTo(best, 0);
        best.AsSpan(Count).Fill(float.PositiveInfinity);
        for (var client = 0; forCost && client < Count; client++)
        {
            var baseline = Ideals![client] - Floors[client];
            best[client] = Math.Min(Ideals[client] - (FarthestCounted * baseline), -LeastCounted);
        }

        return best;
    }

    /// <summary>The floors of a cost, lowered so that some rows pass them; the same array if they do already.</summary>
    /// <param name="served">Each client's best similarity to those rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Below(float[] served, float[] floors)
    {
        var ideals = Ideals!;
        float[]? lowered = null;
        for (var client = 0; client < ideals.Length; client++)
        {
            var floor = ideals[client] - (BeyondKnownRow * (ideals[client] - served[client]));
            if (floor < floors[client])
            {
                lowered ??= [.. floors];
                lowered[client] = floor;
            }
        }

        return lowered ?? floors;
    }

    public Multipliers MultipliersAt(float[] levels) =>
        new(Keys, [.. Keys.Select((_, client) => Scale * ((double)levels[client] - OriginOf(client)))]);

    public float[] LevelsAt(Multipliers multipliers)
    {
        var levels = Unserved();
        foreach (var (client, multiplier) in multipliers.Of(Keys).Index())
        {
            levels[client] = (float)Math.Clamp((multiplier / Scale) + OriginOf(client), -1e30, 1e30);
        }

        return levels;
    }

    protected abstract SimilaritySource Source(RowBlock rows, Finisher? finish);

    /// <summary>
    /// The multiplier of a cost is stored as minus a distance, so that it still holds when an erasure moves the
    /// baselines. Any other is stored as a value.
    /// </summary>
    private float OriginOf(int client) => Ideals?[client] ?? Floors[client];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Span<float> similarities, int first)
    {
        var least = new Vector<float>(LeastInside ?? 0);
        for (var at = 0; at < similarities.Length; at += Vector<float>.Count)
        {
            var plain = new Vector<float>(similarities[at..]);
            var weights = Weights is null ? Vector<float>.One : new Vector<float>(Weights, first + at);
            var finished = LeastInside is null
                ? plain * weights
                : Vector.GreaterThanOrEqual<float>(plain, least) & weights;
            finished.CopyTo(similarities[at..]);
        }
    }
}
