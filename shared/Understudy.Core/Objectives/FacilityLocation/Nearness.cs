using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// Facility location with every row as a reference row, put in terms of points, so that a search for neighbours can
/// find the few pairs that matter. A pair's gap is the greater the less alike its rows are: the squared distance of
/// their points, or for tanimoto 1 − sim. The points of the metrics that are no distances have unit length.
/// </summary>
internal sealed class Nearness : IPointSet
{
    /// <summary>The squared distance of unit vectors at a right angle, which serve each other not at all.</summary>
    public const float RightAngle = 2;

    /// <summary>A few roundings of single precision. A row that lies exactly on the radius is inside.</summary>
    private const double Rounding = 8e-7;

    private const int MedianRows = 101;

    private readonly NumberColumn column;
    private readonly Space space;
    private readonly Metric metric;
    private readonly double[]? demands;

    /// <summary>For a distance, what each row's is taken from. Otherwise the row's squared length.</summary>
    private readonly double[] sizes;

    private readonly double[] origin;
    private readonly double unit = 1;

    /// <summary>Under a radius, the widest gap that is inside it.</summary>
    private readonly float? widestGap;

    public Nearness(Term term, RowBlock rows)
    {
        column = rows.Numbers(term.Slot);
        space = term.Space;
        metric = space.Metric;
        demands = term.Demand(rows);
        origin = new double[space.Dimensions(column)];
        if (space.IsDistance)
        {
            var (centre, spread) = space.Centre(column, demands);
            var variance = term.Spec.Get(FacilityLocation.BaselineOption) == Baseline.Mean ? 0 : spread * spread;
            sizes = OfEachPoint(point => CostAt(Doubles.SquaredDistance(point, centre) + variance));
            origin = Median();
            unit = DemandPoints.UnitOf(spread);
        }
        else
        {
            sizes = OfEachPoint(point => Doubles.Dot(point, point));
        }

        widestGap = term.Spec.Get(FacilityLocation.Within) is { } radius ? GapAt(radius) : null;
        SquaredHorizon = Math.Min(
            widestGap is { } gap ? SquaredReach(MathF.BitIncrement(gap)) : float.PositiveInfinity,
            space.IsDistance || (widestGap is not null && !IgnoresSign) ? float.PositiveInfinity : RightAngle
        );
    }

    public int Count => sizes.Length;

    /// <summary>A row of zeros has no direction, and gets one of its own: one more dimension.</summary>
    public int Dimensions => origin.Length + (space.IsDistance ? 0 : 1);

    /// <summary>Whether a row's <see cref="Mirrored"/> point serves as well as its own.</summary>
    public bool IgnoresSign => metric == Metric.CosineSquared;

    /// <summary>No point at this squared distance or beyond is worth anything.</summary>
    public float SquaredHorizon { get; }

    public bool HasCost => space.IsDistance && widestGap is null;

    /// <summary>The number of the point opposite to a row's.</summary>
    public static int Mirrored(int row) => ~row;

    public double Demand(int row) => demands?[row] ?? 1;

    /// <param name="squared">The squared distance of their points.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Gap(int row, int pick, float squared) =>
        space.IsDistance ? squared
        : metric == Metric.Tanimoto ? TanimotoGap(sizes[row], sizes[pick], squared)
        : sizes[row] > 0 ? squared
        : RightAngle;

    /// <summary>Any pair with a smaller gap has its points below this squared distance.</summary>
    public float SquaredReach(float gap) =>
        metric != Metric.Tanimoto ? gap
        // A tanimoto of t > 0 needs a cosine of 2t / (1 + t).
        : gap <= 1 ? (float)(2.0 * gap / (2 - gap) * (1 + Rounding))
        : float.PositiveInfinity;

    public bool IsInside(float gap) => !(gap > widestGap);

    /// <summary>demand × max(0, sim): what a row adds to f if its nearest pick has this gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Worth(int row, float gap) =>
        Demand(row)
        * (
            widestGap is { } widest ? (gap <= widest ? 1 : 0)
            : space.IsDistance ? double.MaxNative(0, sizes[row] - CostAt(gap * unit * unit))
            : double.MaxNative(0, SimilarityAt(gap))
        );

    /// <summary>The distance of two rows in double precision, never squared, or their similarity.</summary>
    public double Measure(int row, int pick, float gap)
    {
        if (!space.IsDistance)
        {
            return SimilarityAt(gap);
        }

        using var both = new Rented<double>(2 * origin.Length);
        space.Point(column, row, both.Span[..origin.Length]);
        space.Point(column, pick, both.Span[origin.Length..]);
        return Math.Sqrt(Doubles.SquaredDistance(both.Span[..origin.Length], both.Span[origin.Length..]));
    }

    /// <summary>What a squared distance counts for in the cost.</summary>
    public double CostAt(double squared) => metric == Metric.Euclidean ? squared : Math.Sqrt(squared);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<int> points, Span<float> into)
    {
        using var scratch = new Rented<double>(origin.Length);
        var point = scratch.Span;
        for (var i = 0; i < points.Length; i++)
        {
            var row = Math.Max(points[i], Mirrored(points[i]));
            var factor =
                space.IsDistance ? 1 / unit
                : sizes[row] > 0 ? 1 / Math.Sqrt(sizes[row])
                : 0;
            var written = into.Slice(i * Dimensions, Dimensions);
            space.Point(column, row, point);
            Narrow(point, row == points[i] ? factor : -factor, written);
            written[origin.Length..].Fill(factor == 0 ? 1 : 0);
        }
    }

    private static float TanimotoGap(double left, double right, float squared)
    {
        var shared = Math.Sqrt(left * right) * (1 - (squared / 2.0));
        return left + right > 0 ? (float)Math.Max(0, 1 - (shared / (left + right - shared))) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(Span<double> point, double factor, Span<float> into)
    {
        TensorPrimitives.Subtract(point, origin, point);
        TensorPrimitives.Multiply(point, factor, point);
        TensorPrimitives.ConvertTruncating<double, float>(point, into);
    }

    private double SimilarityAt(float gap) =>
        metric switch
        {
            Metric.Tanimoto => 1 - gap,
            Metric.CosineSquared => gap < RightAngle ? (1 - (gap / 2.0)) * (1 - (gap / 2.0)) : 0,
            _ => 1 - (gap / 2.0),
        };

    /// <summary>For the metrics that are no distances, a radius is 1 − sim.</summary>
    private float GapAt(double radius) =>
        (float)
            Math.Min(
                float.MaxValue,
                metric switch
                {
                    Metric.Tanimoto => radius + Rounding,
                    Metric.Cosine => (2 * radius) + Rounding,
                    Metric.CosineSquared => (2 * (1 - Math.Sqrt(Math.Max(0, 1 - radius)))) + Rounding,
                    _ => Math.Pow(radius / unit * (1 + Rounding), 2),
                }
            );

    private double[] OfEachPoint(Func<double[], double> measure)
    {
        const int BatchRows = 4096;
        var measures = new double[column.Count];
        Threads.ForRanges(measures.Length, BatchRows, (first, count) =>
        {
            var point = new double[origin.Length];
            for (var row = first; row < first + count; row++)
            {
                space.Point(column, row, point);
                measures[row] = measure(point);
            }
        });
        return measures;
    }

    /// <summary>Points are most precise near their origin, which one far row must not drag away.</summary>
    private double[] Median()
    {
        double[][] some =
        [
            .. Enumerable
                .Range(0, MedianRows)
                .Select(i => space.Point(column, (int)((long)i * column.Count / MedianRows))),
        ];
        return [.. origin.Select((_, j) => some.Select(point => point[j]).Order().ElementAt(MedianRows / 2))];
    }
}
