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

        scaling.Apply(point);
        if (IsAngular)
        {
            var length = Math.Sqrt(Doubles.Dot(point, point));
            Doubles.Scale(point, length > 0 ? 1 / length : 0);
        }
    }

    public double[] Point(NumberColumn column, int row)
    {
        var point = new double[Dimensions(column)];
        Point(column, row, point);
        return point;
    }

    /// <summary>The mean c of the points, and their root mean square distance to it.</summary>
    public (double[] Centre, double Spread) Centre(NumberColumn column)
    {
        var centre = new double[Dimensions(column)];
        var point = new double[Dimensions(column)];
        var squares = 0.0;
        for (var row = 0; row < column.Count; row++)
        {
            Point(column, row, point);
            squares += Doubles.SquaredDistance(point, centre) * row / (row + 1);
            for (var j = 0; j < centre.Length; j++)
            {
                centre[j] += (point[j] - centre[j]) / (row + 1);
            }
        }

        return (centre, Math.Sqrt(squares / Math.Max(1, column.Count)));
    }
}
