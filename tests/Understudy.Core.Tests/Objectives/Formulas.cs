using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Objectives;

/// <summary>The objectives as the manual defines them, in plain double arithmetic.</summary>
internal static class Formulas
{
    /// <param name="demand">Of each row; null for 1.</param>
    public static double Value(ObjectiveSpec spec, double[][] raw, int[] set, double[]? demand = null)
    {
        var x = Points(spec, raw);
        var w = demand ?? Array.ConvertAll(x, _ => 1.0);
        double Mean(Func<double[], double> of) => x.Select((point, row) => w[row] * of(point)).Sum() / w.Sum();
        double[] c = [.. x[0].Select((_, j) => Mean(point => point[j]))];
        var variance =
            spec.Get(FacilityLocation.BaselineOption) == Baseline.Mean ? 0 : Mean(point => Squared(point, c));
        var radius = spec.Get(FacilityLocation.Within);
        double Sim(double[] r, double[] s) =>
            spec.Metric switch
            {
                Metric.Cosine when radius is not null => 1 - Cosine(r, s) <= radius ? 1 : 0,
                _ when radius is not null => Math.Sqrt(Squared(r, s)) <= radius ? 1 : 0,
                Metric.Cosine => Math.Max(0, Cosine(r, s)),
                Metric.CosineSquared => Math.Pow(Cosine(r, s), 2),
                Metric.Tanimoto => r.Zip(s).Count(bits => bits is (not 0, not 0))
                    / Math.Max(1.0, r.Zip(s).Count(bits => bits != (0, 0))),
                Metric.Euclidean => Squared(r, c) + variance - Squared(r, s),
                _ => Math.Sqrt(Squared(r, c) + variance) - Math.Sqrt(Squared(r, s)),
            };

        double Cell(int column, int s) =>
            radius is null ? Math.Sqrt(x.Average(row => row[column] * row[column])) - x[s][column]
            : x[s][column] <= radius ? 1
            : 0;

        var bandwidth = spec.Get(LogDet.Bandwidth) ?? Math.Sqrt(x.Average(point => Squared(point, c)));
        double Entry(int s, int t) =>
            (s == t ? 1 : 0) + (spec.Get(LogDet.Alpha) * Math.Exp(-Squared(x[s], x[t]) / bandwidth / bandwidth));
        return spec.Type.Name switch
        {
            "facility-location" when spec.Metric == Metric.Precomputed => x[0]
                .Select((_, column) => set.Select(s => Cell(column, s)).Append(0).Max())
                .Sum(),
            "facility-location" => x.Select((r, row) => w[row] * set.Select(s => Sim(r, x[s])).Append(0).Max()).Sum(),
            "graph-cut" => set.Sum(s =>
                x.Select((r, row) => w[row] * Sim(r, x[s])).Sum()
                - (spec.Get(GraphCut.Redundancy) * set.Sum(t => Sim(x[s], x[t])))
            ),
            "feature-based" => x[0]
                .Select((_, j) => set.Sum(s => x[s][j]))
                .Sum(total =>
                    spec.Get(FeatureBased.CurveOption) == Curve.Sqrt ? Math.Sqrt(total) : Math.Log(1 + total)
                ),
            "saturated-coverage" => x.Sum(r => Math.Min(set.Sum(s => Sim(r, x[s])), 0.1 * x.Sum(v => Sim(r, v)))),
            "score" => set.Sum(s => x[s][0]),
            _ => LogDeterminant([.. set.Select(s => set.Select(t => Entry(s, t)).ToArray())]),
        };
    }

    public static double[][] Raw(NumberColumn column)
    {
        double[][] raw = [.. Enumerable.Range(0, column.Count).Select(_ => new double[column.Width])];
        for (var row = 0; row < raw.Length; row++)
        {
            column.CopyRow(row, raw[row]);
        }

        return raw;
    }

    public static double[][] Points(ObjectiveSpec spec, double[][] raw)
    {
        if (spec.Metric == Metric.Cosine)
        {
            return
            [
                .. raw.Select(row =>
                    Array.ConvertAll(row, value => value == 0 ? 0 : value / Math.Sqrt(row.Sum(other => other * other)))
                ),
            ];
        }
        if (spec.Metric == Metric.Geo)
        {
            return
            [
                .. raw.Select(row => (Lat: double.DegreesToRadians(row[0]), Lon: double.DegreesToRadians(row[1])))
                    .Select(at =>
                        new[]
                        {
                            6371.0088 * Math.Cos(at.Lat) * Math.Cos(at.Lon),
                            6371.0088 * Math.Cos(at.Lat) * Math.Sin(at.Lon),
                            6371.0088 * Math.Sin(at.Lat),
                        }
                    ),
            ];
        }

        double[] means = [.. raw[0].Select((_, j) => raw.Average(row => row[j]))];
        double[] deviations = [.. means.Select((mean, j) => Math.Sqrt(raw.Average(row => Math.Pow(row[j] - mean, 2))))];
        return spec.Standardize
            ?
            [
                .. raw.Select(row =>
                    row.Select((value, j) => deviations[j] == 0 ? 0 : (value - means[j]) / deviations[j]).ToArray()
                ),
            ]
            : raw;
    }

    public static double Squared(double[] a, double[] b) => a.Zip(b, (p, q) => (p - q) * (p - q)).Sum();

    private static double Cosine(double[] a, double[] b) =>
        Math.Sqrt(a.Sum(p => p * p) * b.Sum(q => q * q)) is > 0 and var lengths
            ? a.Zip(b, (p, q) => p * q).Sum() / lengths
            : 0;

    private static double LogDeterminant(double[][] matrix)
    {
        for (var i = 0; i < matrix.Length; i++)
        {
            foreach (var below in matrix[(i + 1)..])
            {
                var factor = below[i] / matrix[i][i];
                for (var j = 0; j < below.Length; j++)
                {
                    below[j] -= factor * matrix[i][j];
                }
            }
        }

        return matrix.Select((row, i) => Math.Log(row[i])).Sum();
    }
}
