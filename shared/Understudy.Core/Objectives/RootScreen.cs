using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Objectives;

/// <summary>
/// Bounds the gain Σⱼ √(totalⱼ + xⱼ) − √totalⱼ in single precision, whose roots take a quarter of the time. Most rows
/// that greedy scores only have to be shown to lose.
/// </summary>
internal sealed class RootScreen
{
    /// <summary>For fewer rows, making a screen takes longer than it saves.</summary>
    private const int FewestRows = 8;

    /// <summary>
    /// The error grows with the picks as the gains fall. Looser bounds would soon need scoring again.
    /// </summary>
    private const double Loosest = 0.01;

    /// <summary>Twice the relative error of one operation.</summary>
    private const double Rounding = 1.0 / (1 << 23);

    /// <summary>The operations behind a term, and those that add up the lanes.</summary>
    private const int Operations = 10;

    /// <summary>More than what a term loses to underflow, in either precision.</summary>
    private const double Underflow = 1e-22;

    private readonly float[] totals;
    private readonly double floor;
    private readonly double growth;
    private readonly double roots;
    private readonly double slack;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RootScreen(ReadOnlySpan<double> totals, double floor)
    {
        this.floor = floor;
        this.totals = new float[totals.Length];
        for (var j = 0; j < totals.Length; j++)
        {
            this.totals[j] = (float)totals[j];
            roots += Math.Sqrt(totals[j]);
        }

        growth = 1 + (Rounding * (Operations + (totals.Length / Vector512<float>.Count)));
        slack = Underflow * totals.Length;
    }

    /// <summary>Null where it would not pay.</summary>
    public static RootScreen? For(int rows, ReadOnlySpan<double> totals, double floor)
    {
        var screen = rows >= FewestRows && floor > 0 ? new RootScreen(totals, floor) : null;
        return (screen?.growth - 1) * screen?.roots < Loosest * floor ? screen : null;
    }

    /// <summary>Whether the row's gain is proven to be below the floor.</summary>
    /// <param name="amounts">None if the row is not held in single precision.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool RulesOut(ReadOnlySpan<float> amounts, out double bound)
    {
        var sums = Vector512<float>.Zero;
        var j = 0;
        for (; j <= amounts.Length - Vector512<float>.Count; j += Vector512<float>.Count)
        {
            sums += Vector512.Sqrt(Vector512.Create(totals, j) + Vector512.Create(amounts[j..]));
        }

        double sum = Vector512.Sum(sums);
        for (; j < amounts.Length; j++)
        {
            sum += MathF.Sqrt(totals[j] + amounts[j]);
        }

        bound = (sum * growth) + slack - roots;
        return !amounts.IsEmpty && bound < floor;
    }
}
