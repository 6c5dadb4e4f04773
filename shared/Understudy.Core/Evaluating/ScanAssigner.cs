using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;
using Understudy.Objectives;

namespace Understudy.Evaluating;

/// <summary>Finds the clients' nearest picks by comparing every client with every pick.</summary>
internal sealed class ScanAssigner
{
    private readonly FacilityFormula formula;
    private readonly double[] baselines;
    private readonly int[] places;
    private readonly double[] nearest;

    /// <summary>The greatest of those in each group of clients.</summary>
    private readonly double[] farthest;

    private ScanAssigner(Assignment empty)
    {
        formula = empty.Formula;
        baselines = formula.Baselines;
        places = empty.Places;
        nearest = empty.Dissimilarities;
        farthest = new double[nearest.Length / DissimilarityTable.Group];
        Array.Fill(farthest, double.PositiveInfinity);
    }

    public static Assignment Assign(
        FacilityFormula formula,
        DissimilarityTable table,
        int[] picks,
        CancellationToken cancellation
    )
    {
        var assignment = Assignment.Empty(formula);
        var gains = table.Sum(picks, new ScanAssigner(assignment).Offer, cancellation);
        Doubles.Scale(gains, formula.Mass);
        return assignment with { Picks = picks, Gains = gains };
    }

    /// <summary><see cref="FacilityFormula.Gain"/>, a vector of clients at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Offer(int place, int firstClient, ReadOnlySpan<double> dissimilarities, ReadOnlySpan<double> minima)
    {
        const int Group = DissimilarityTable.Group;
        var gains = Vector512<double>.Zero;
        var groups = dissimilarities.Length / Group;
        for (var group = 0; group < groups; group++)
        {
            if (!minima.IsEmpty && minima[group] >= farthest[group])
            {
                continue;
            }

            var greatest = Vector512.Create(double.NegativeInfinity);
            for (var at = group * Group; at < (group + 1) * Group; at += Vector512<double>.Count)
            {
                gains += Move(firstClient + at, place, Vector512.LoadUnsafe(in dissimilarities[at]), ref greatest);
            }

            var half = Vector256.MaxNative(greatest.GetLower(), greatest.GetUpper());
            var quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
            farthest[(firstClient / Group) + group] = double.MaxNative(quarter[0], quarter[1]);
        }

        var gain = Doubles.Sum(gains);
        for (var at = groups * Group; at < dissimilarities.Length; at++)
        {
            var client = firstClient + at;
            gain += formula.Gain(client, nearest[client], dissimilarities[at]);
            places[client] = dissimilarities[at] < nearest[client] ? place : places[client];
            nearest[client] = double.MinNative(dissimilarities[at], nearest[client]);
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Move(
        int firstClient,
        int place,
        Vector512<double> offered,
        ref Vector512<double> greatest
    )
    {
        var held = Vector512.LoadUnsafe(ref nearest[firstClient]);
        Vector512<double> gains;
        if (formula.Radius is { } radius)
        {
            var rim = Vector512.Create(radius);
            gains = Vector512.LessThanOrEqual(offered, rim) & Vector512.GreaterThan(held, rim) & Vector512<double>.One;
        }
        else
        {
            var before = Vector512.MinNative(held, Vector512.LoadUnsafe(ref baselines[firstClient]));
            gains = Vector512.MaxNative(before - offered, Vector512<double>.Zero);
        }

        var isNearer = Vector512.LessThan(offered, held).AsInt64();
        ref var ofClients = ref places[firstClient];
        Vector256
            .ConditionalSelect(
                Vector256.Narrow(isNearer.GetLower(), isNearer.GetUpper()),
                Vector256.Create(place),
                Vector256.LoadUnsafe(ref ofClients)
            )
            .StoreUnsafe(ref ofClients);
        held = Vector512.MinNative(offered, held);
        held.StoreUnsafe(ref nearest[firstClient]);
        greatest = Vector512.MaxNative(greatest, held);
        return formula.Weights is { } weights ? gains * Vector512.LoadUnsafe(ref weights[firstClient]) : gains;
    }
}
