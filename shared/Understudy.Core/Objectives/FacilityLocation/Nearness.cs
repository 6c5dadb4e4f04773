using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Objectives;

/// <summary>
/// The clients of facility location as points in single precision, so that a search for neighbours can find the few
/// pairs that matter. The points of the metrics that are no distances have unit length.
/// </summary>
internal sealed class Nearness : IPointSet
{
    /// <summary>The squared distance of unit vectors at a right angle, which serve each other not at all.</summary>
    public const float RightAngle = 2;

    /// <summary>More than what a squared distance loses to underflow.</summary>
    private const double Underflow = 1e-36;

    private const int MedianRows = 101;

    private readonly Metric metric;
    private readonly double[] origin;
    private readonly double unit = 1;

    /// <summary>The share of a squared distance that adding it up can get wrong.</summary>
    private readonly double drift;

    public Nearness(PointFormula formula)
    {
        Formula = formula;
        metric = formula.Space.Metric;
        drift = 2 * (formula.Dimensions + 8) * Rounding.Unit;
        origin = formula.IsDistance ? Median() : new double[formula.Dimensions];
        unit = formula.IsDistance ? DemandPoints.UnitOf(formula.Spread) : 1;
    }

    public PointFormula Formula { get; }

    public int Count => Formula.Count;

    /// <summary>A row of zeros has no direction, and gets one of its own: one more dimension.</summary>
    public int Dimensions => origin.Length + (Formula.IsDistance ? 0 : 1);

    /// <summary>Whether a row's <see cref="Mirrored"/> point serves as well as its own.</summary>
    public bool IgnoresSign => metric == Metric.CosineSquared;

    /// <summary>How far each point lies from the origin, which is what its rounding follows.</summary>
    private double[] Lengths =>
        field ??= Formula.OfEachPoint(point =>
            Formula.IsDistance ? Math.Sqrt(Doubles.SquaredDistance(point, origin)) / unit : 1
        );

    /// <summary>The number of the point opposite to a row's.</summary>
    public static int Mirrored(int row) => ~row;

    /// <summary>A pair's dissimilarity, near enough for a search. One that lies on a radius is inside.</summary>
    /// <param name="squared">The squared distance of their points.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Estimate(int row, int other, float squared)
    {
        var least = squared * (1 - drift);
        if (Formula.IsDistance)
        {
            return Formula.Dissimilarity(least * unit * unit, 0, 0);
        }

        var left = Formula.Squares[row];
        var right = Formula.Squares[other];
        var unscaled = left + right - (Math.Sqrt(left * right) * (RightAngle - least));
        return Formula.Dissimilarity(metric == Metric.Tanimoto ? Math.Max(0, unscaled) : least, left, right);
    }

    /// <summary>Any point that is less dissimilar to the row than this lies below this squared distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float SquaredReach(int row, double dissimilarity)
    {
        // Sparse rows are at a right angle to most others, and a margin would take them all in.
        if (!Formula.IsDistance && dissimilarity == 1)
        {
            return (float)(RightAngle * (1 - drift));
        }

        var squared = metric switch
        {
            Metric.Euclidean => dissimilarity / unit / unit,
            Metric.Distance or Metric.Geo => dissimilarity / unit * (dissimilarity / unit),
            Metric.Cosine => 2 * dissimilarity,
            _ when dissimilarity > 1 => double.PositiveInfinity,
            Metric.CosineSquared => 2 * dissimilarity / (1 + Math.Sqrt(1 - dissimilarity)),
            // A tanimoto of t > 0 needs a cosine of 2t / (1 + t).
            _ => 2 * dissimilarity / (2 - dissimilarity),
        };
        var reach = Math.Sqrt(squared) + (3 * Rounding.Unit * Lengths[row]);
        return (float)((reach * reach * (1 + drift)) + Underflow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<int> points, Span<float> into)
    {
        using var scratch = new Rented<double>(origin.Length);
        var point = scratch.Span;
        var squares = Formula.Squares;
        for (var i = 0; i < points.Length; i++)
        {
            var row = Math.Max(points[i], Mirrored(points[i]));
            var factor =
                Formula.IsDistance ? 1 / unit
                : squares[row] > 0 ? 1 / Math.Sqrt(squares[row])
                : 0;
            var written = into.Slice(i * Dimensions, Dimensions);
            Formula.Space.Point(Formula.Reference, row, point);
            Narrow(point, row == points[i] ? factor : -factor, written);
            written[origin.Length..].Fill(factor == 0 ? 1 : 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(ReadOnlySpan<double> point, double factor, Span<float> into)
    {
        var j = 0;
        for (; j <= point.Length - Vector<float>.Count; j += Vector<float>.Count)
        {
            var half = j + Vector<double>.Count;
            var low = new Vector<double>(point[j..]) - new Vector<double>(origin, j);
            var high = new Vector<double>(point[half..]) - new Vector<double>(origin, half);
            Vector.Narrow(low * factor, high * factor).CopyTo(into[j..]);
        }

        for (; j < point.Length; j++)
        {
            into[j] = (float)((point[j] - origin[j]) * factor);
        }
    }

    /// <summary>Points are most precise near their origin, which one far row must not drag away.</summary>
    private double[] Median()
    {
        double[][] some =
        [
            .. Enumerable
                .Range(0, MedianRows)
                .Select(i => Formula.Space.Point(Formula.Reference, (int)((long)i * Count / MedianRows))),
        ];
        return [.. some[0].Select((_, j) => some.Select(point => point[j]).Order().ElementAt(MedianRows / 2))];
    }
}
