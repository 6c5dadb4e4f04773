using System.Runtime.CompilerServices;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// Writes the dissimilarities of some rows to <paramref name="count"/> clients: one row's after the other's, each
/// starting <paramref name="stride"/> after the last.
/// </summary>
internal delegate void DissimilarityWriter(int firstClient, int count, Span<double> into, int stride);

/// <summary>
/// Facility location as it is defined, in double precision. Its clients are whatever is served: rows, or the columns of
/// a table. A client and a row have a dissimilarity: their cost under a distance, and else a constant less their
/// similarity. A client is worth weight × max(0, baseline − its least dissimilarity to a pick), or under a radius its
/// weight if that is inside.
/// </summary>
internal abstract class FacilityFormula
{
    /// <summary>A row that lies on the radius is inside, though its decimals have no exact binary form.</summary>
    protected const double RadiusTolerance = 1e-9;

    /// <summary>Names each client for its multiplier.</summary>
    public abstract ulong[] Keys { get; }

    public int Count => Keys.Length;

    /// <summary>Null if all are 1.</summary>
    public double[]? Weights { get; protected init; }

    /// <summary>How many rows, or how much demand, a weight of 1 stands for.</summary>
    public double Mass { get; protected init; } = 1;

    public double TotalDemand => Mass * (Weights?.Sum() ?? Count);

    /// <summary>Each client's dissimilarity at which a pick is worth nothing to it.</summary>
    public abstract double[] Baselines { get; }

    /// <summary>The greatest dissimilarity that is inside; null without a radius.</summary>
    public double? Radius { get; protected init; }

    /// <summary>The dissimilarity that stands for no route; null if there always is one.</summary>
    public double? NoRoute { get; protected init; }

    /// <summary>The greatest dissimilarity at which a client is served.</summary>
    public double Reach => Radius ?? Math.BitDecrement(NoRoute ?? double.PositiveInfinity);

    public abstract bool IsDistance { get; }

    public bool HasCost => IsDistance && Radius is null;

    /// <summary>What a search in single precision can be off by.</summary>
    public abstract Rounding SingleRounding { get; }

    /// <summary>How many clients a <see cref="DissimilarityWriter"/> is best asked for at once.</summary>
    public virtual int Stretch => Count;

    /// <summary>Refuses rows that it cannot measure.</summary>
    public abstract void Require(RowBlock rows);

    /// <returns>Safe to share between threads.</returns>
    public abstract DissimilarityWriter From(RowBlock rows, int[] picks);

    /// <summary>A dissimilarity as users know it: the distance, never squared, or the similarity.</summary>
    public abstract double Measure(double dissimilarity);

    /// <summary>The least dissimilarity that any row can have to a client.</summary>
    public virtual double Least(int client) => 0;

    public double Weight(int client) => Weights?[client] ?? 1;

    /// <summary>What a client lacks. Under a cost that goes on beyond the baseline, once it has any pick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Loss(int client, double dissimilarity) =>
        Weight(client)
        * (
            Radius is { } radius ? (dissimilarity <= radius ? 0 : 1)
            : IsDistance && double.IsFinite(dissimilarity) ? dissimilarity
            : double.MinNative(dissimilarity, Baselines[client])
        );

    /// <summary>What f gains, in units of <see cref="Mass"/>, when a client gets a nearer pick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int client, double before, double after) =>
        Weight(client)
        * (
            Radius is { } radius
                ? (after <= radius && before > radius ? 1 : 0)
                : double.MaxNative(0, double.MinNative(before, Baselines[client]) - after)
        );

    /// <summary>How far the baselines have grown, in all, since the formula had more clients.</summary>
    public double RiseSince(FacilityFormula before)
    {
        if (!HasCost)
        {
            return 0;
        }

        var places = before.Keys.Index().ToLookup(client => client.Item, client => client.Index);
        double RiseOf(ulong key, int client) =>
            Weight(client) * Math.Max(0, Baselines[client] - before.Baselines[places[key].Last()]);
        return Mass * Keys.Select(RiseOf).Sum();
    }

    protected static ulong[] ColumnKeys(int count) => [.. Enumerable.Range(0, count).Select(column => (ulong)column)];
}
