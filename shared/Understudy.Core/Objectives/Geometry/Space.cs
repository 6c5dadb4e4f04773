using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// Turns rows into points: scaled, then of unit length for the cosines, or on the Earth's sphere in km for geo.
/// </summary>
internal sealed class Space(Metric metric, Scaling scaling)
{
    public const double EarthRadius = 6371.0088;

    public Metric Metric => metric;

    public bool IsAngular => metric is Metric.Cosine or Metric.CosineSquared;

    /// <summary>Whether points are compared by how far apart they lie.</summary>
    public bool IsDistance => metric is Metric.Euclidean or Metric.Distance or Metric.Geo;

    /// <summary>Whether a point is its row times one factor.</summary>
    public bool OnlyStretches { get; } = scaling.Means.Length == 0 && metric is not (Metric.Geo or Metric.Tanimoto);

    /// <summary>The factor that does so; 0 for a row of zeros.</summary>
    public static double ToUnitLength(ReadOnlySpan<double> row) =>
        Math.Sqrt(Doubles.Dot(row, row)) is > 0 and var length ? 1 / length : 0;

    public int Dimensions(NumberColumn column) => metric == Metric.Geo ? 3 : column.Width;

    public void Point(NumberColumn column, int row, Span<double> point)
    {
        column.CopyRow(row, point);
        if (metric == Metric.Geo)
        {
            var north = double.SinCosPi(point[0] / 180);
            var east = double.SinCosPi(point[1] / 180);
            point[0] = EarthRadius * north.CosPi * east.CosPi;
            point[1] = EarthRadius * north.CosPi * east.SinPi;
            point[2] = EarthRadius * north.SinPi;
            return;
        }

        if (metric == Metric.Tanimoto)
        {
            foreach (ref var bit in point[..column.Width])
            {
                bit = bit == 0 ? 0 : 1;
            }

            return;
        }

        scaling.Apply(point);
        if (IsAngular)
        {
            Doubles.Scale(point, ToUnitLength(point));
        }
    }

    public double[] Point(NumberColumn column, int row)
    {
        var point = new double[Dimensions(column)];
        Point(column, row, point);
        return point;
    }

    /// <summary>The mean c of the points, and their root mean square distance to it.</summary>
    /// <param name="weights">One a row; null for equal ones.</param>
    public (double[] Centre, double Spread) Centre(NumberColumn column, double[]? weights = null)
    {
        var centre = new double[Dimensions(column)];
        var point = new double[centre.Length];
        var squares = 0.0;
        var total = 0.0;
        for (var row = 0; row < column.Count; row++)
        {
            var weight = weights?[row] ?? 1;
            if (weight > 0)
            {
                Point(column, row, point);
                squares += Doubles.SquaredDistance(point, centre) * weight * total / (total + weight);
                total += weight;
                MoveTowards(centre, point, parts: total / weight);
            }
        }

        return (centre, total > 0 ? Math.Sqrt(squares / total) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MoveTowards(Span<double> centre, ReadOnlySpan<double> point, double parts)
    {
        var j = 0;
        for (; j <= centre.Length - Vector512<double>.Count; j += Vector512<double>.Count)
        {
            var before = Vector512.LoadUnsafe(ref centre[j]);
            (before + ((Vector512.LoadUnsafe(in point[j]) - before) / parts)).StoreUnsafe(ref centre[j]);
        }

        for (; j < centre.Length; j++)
        {
            centre[j] += (point[j] - centre[j]) / parts;
        }
    }
}
