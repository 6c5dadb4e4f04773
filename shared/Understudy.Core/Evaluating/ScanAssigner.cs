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
    private readonly double[] baselines;
    private readonly int[] places;
    private readonly double[] nearest;

    private ScanAssigner(Assignment empty)
    {
        formula = empty.Formula;
        baselines = formula.Baselines;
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

    /// <summary><see cref="FacilityFormula.Gain"/>, a vector of clients at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Offer(int place, int firstClient, ReadOnlySpan<double> dissimilarities)
    {
        var offers = MemoryMarshal.Cast<double, Vector512<double>>(dissimilarities);
        var held = MemoryMarshal.Cast<double, Vector512<double>>(nearest.AsSpan(firstClient))[..offers.Length];
        var gains = Vector512<double>.Zero;
        for (var vector = 0; vector < offers.Length; vector++)
        {
            if (Vector512.LessThanAny(offers[vector], held[vector]))
            {
                gains += Move(
                    firstClient + (vector * Vector512<double>.Count),
                    place,
                    offers[vector],
                    ref held[vector]
                );
            }
        }

        var gain = Doubles.Sum(gains);
        for (var at = offers.Length * Vector512<double>.Count; at < dissimilarities.Length; at++)
        {
            var client = firstClient + at;
            gain += formula.Gain(client, nearest[client], dissimilarities[at]);
            places[client] = dissimilarities[at] < nearest[client] ? place : places[client];
            nearest[client] = double.MinNative(dissimilarities[at], nearest[client]);
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Move(int firstClient, int place, Vector512<double> offered, ref Vector512<double> held)
    {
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
        return formula.Weights is { } weights ? gains * Vector512.LoadUnsafe(ref weights[firstClient]) : gains;
    }
}
