using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;
using Understudy.Objectives;

namespace Understudy.Evaluating;

/// <summary>Finds the clients' nearest picks by comparing every client with every pick.</summary>
internal sealed class ScanAssigner
{
    private readonly FacilityFormula formula;
    private readonly int[] places;
    private readonly double[] nearest;

    private ScanAssigner(Assignment empty)
    {
        formula = empty.Formula;
        places = empty.Places;
        nearest = empty.Dissimilarities;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Offer(int place, int firstClient, ReadOnlySpan<double> dissimilarities)
    {
        var offers = MemoryMarshal.Cast<double, Vector512<double>>(dissimilarities);
        var held = MemoryMarshal.Cast<double, Vector512<double>>(nearest.AsSpan(firstClient))[..offers.Length];
        var gain = 0.0;
        for (var vector = 0; vector < offers.Length; vector++)
        {
            var nearer = Vector512.LessThan(offers[vector], held[vector]).ExtractMostSignificantBits();
            for (; nearer != 0; nearer &= nearer - 1)
            {
                var at = (vector * Vector512<double>.Count) + BitOperations.TrailingZeroCount(nearer);
                gain += Move(firstClient + at, place, dissimilarities[at]);
            }
        }

        for (var at = offers.Length * Vector512<double>.Count; at < dissimilarities.Length; at++)
        {
            gain +=
                dissimilarities[at] < nearest[firstClient + at]
                    ? Move(firstClient + at, place, dissimilarities[at])
                    : 0;
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Move(int client, int place, double dissimilarity)
    {
        var gain = formula.Gain(client, nearest[client], dissimilarity);
        nearest[client] = dissimilarity;
        places[client] = place;
        return gain;
    }
}
