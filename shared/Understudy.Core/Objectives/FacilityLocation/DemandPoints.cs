using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The things that facility location serves, and how well any row serves each. Similarities are floats in a unit of
/// their own, so that data of any magnitude fits single precision, and are already multiplied by the client's weight.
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

    /// <summary>Names each client for its multiplier.</summary>
    public abstract ulong[] Keys { get; }

    public int Count => Keys.Length;

    /// <summary>Turns a sum of similarities into the objective's value.</summary>
    public abstract double Scale { get; }

    /// <summary>How many rows, or how much demand, a weight of 1 stands for.</summary>
    public virtual double Mass => 1;

    /// <summary>Whether the cost is that of squared distances.</summary>
    public virtual bool IsSquared => false;

    /// <summary>Null if all are 1.</summary>
    public float[]? Weights { get; protected init; }

    /// <summary>Each client's weighted similarity to a pick at distance 0; null unless distances have a cost.</summary>
    public float[]? Baselines { get; protected init; }

    /// <summary>Under a radius, the least unweighted similarity that counts as inside.</summary>
    public float? LeastInside { get; protected init; }

    /// <summary>Whether it has neither weights nor a radius.</summary>
    public bool IsPlain => Weights is null && LeastInside is null;

    public double TotalDemand => Mass * (Weights is null ? Count : Doubles.Sum(Weights));

    /// <summary>The cost of serving nothing at the baselines, in the objective's unit.</summary>
    public double TotalBaseline => Scale * Doubles.Sum(Baselines);

    protected int Padded => (Count + Tiles.Panel - 1) & -Tiles.Panel;

    /// <summary>The similarities that f adds up.</summary>
    public SimilaritySource ServedBy(RowBlock rows) => Source(rows, IsPlain ? null : Finish);

    /// <summary>Similarities without weights or radius: the nearer pick has the greater.</summary>
    public SimilaritySource Nearness(RowBlock rows) => Source(rows, null);

    /// <summary>
    /// A client's distance from a row, never squared, or their similarity; in double precision where there are points.
    /// </summary>
    /// <returns>A function of the client and of their <see cref="Nearness"/>.</returns>
    public virtual Func<int, float, double> Measurer(RowBlock rows, int row) => (_, nearness) => nearness;

    /// <summary>Each client's best similarity under the empty set. The padding can never be improved.</summary>
    /// <param name="forCost">Whether a pick beyond the baseline still counts.</param>
    public float[] Unserved(bool forCost = false)
    {
        var best = new float[Padded];
        best.AsSpan(Count).Fill(float.PositiveInfinity);
        if (forCost)
        {
            TensorPrimitives.Multiply(Baselines!, 1 - FarthestCounted, best.AsSpan(0, Count));
            TensorPrimitives.Min(best.AsSpan(0, Count), -LeastCounted, best.AsSpan(0, Count));
        }

        return best;
    }

    /// <summary>The floors of a cost, lowered so that some rows pass them; the same array if they do already.</summary>
    /// <param name="served">Each client's best similarity to those rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Below(float[] served, float[] floors)
    {
        var baselines = Baselines!;
        float[]? lowered = null;
        for (var client = 0; client < baselines.Length; client++)
        {
            var floor = baselines[client] - (BeyondKnownRow * (baselines[client] - served[client]));
            if (floor < floors[client])
            {
                lowered ??= [.. floors];
                lowered[client] = floor;
            }
        }

        return lowered ?? floors;
    }

    /// <summary>
    /// Multipliers are stored below the baselines, so that they still hold when an erasure moves those.
    /// </summary>
    public Multipliers MultipliersAt(float[] levels) =>
        new(Keys, [.. Keys.Select((_, client) => Scale * ((double)levels[client] - (Baselines?[client] ?? 0)))]);

    public float[] LevelsAt(Multipliers multipliers)
    {
        var levels = Unserved();
        foreach (var (client, multiplier) in multipliers.Of(Keys).Index())
        {
            levels[client] = (float)Math.Clamp((multiplier / Scale) + (Baselines?[client] ?? 0), -1e30, 1e30);
        }

        return levels;
    }

    /// <inheritdoc cref="IObjective.RiseSince"/>
    public virtual double RiseSince(DemandPoints before) => 0;

    protected abstract SimilaritySource Source(RowBlock rows, Finisher? finish);

    /// <summary>A power of two near a magnitude.</summary>
    public static double UnitOf(double magnitude) => magnitude > 1e-100 ? Math.ScaleB(1, Math.ILogB(magnitude)) : 1;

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
