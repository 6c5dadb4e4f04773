using Understudy.Objectives;
using Understudy.Recipes;

namespace Understudy.Core.Tests.Objectives;

/// <summary>The objectives as the manual defines them, in plain double arithmetic.</summary>
internal static class Formulas
{
    public static double Value(ObjectiveSpec spec, double[][] raw, int[] set)
    {
        var x = Points(spec, raw);
        double[] c = [.. x[0].Select((_, j) => x.Average(point => point[j]))];
        double Sim(double[] r, double[] s) =>
            spec.Metric switch
            {
                Metric.Cosine => Math.Max(0, Cosine(r, s)),
                Metric.CosineSquared => Math.Pow(Cosine(r, s), 2),
                Metric.Euclidean => Squared(r, c) - Squared(r, s),
                _ => Math.Sqrt(Squared(r, c)) - Math.Sqrt(Squared(r, s)),
            };

        var bandwidth = spec.Get(LogDet.Bandwidth) ?? Math.Sqrt(x.Average(point => Squared(point, c)));
        double Entry(int s, int t) =>
            (s == t ? 1 : 0) + (spec.Get(LogDet.Alpha) * Math.Exp(-Squared(x[s], x[t]) / bandwidth / bandwidth));
        return spec.Type.Name switch
        {
            "facility-location" => x.Sum(r => set.Select(s => Sim(r, x[s])).Append(0).Max()),
            "graph-cut" => set.Sum(s =>
                x.Sum(r => Sim(r, x[s])) - (spec.Get(GraphCut.Redundancy) * set.Sum(t => Sim(x[s], x[t])))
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

    private static double[][] Points(ObjectiveSpec spec, double[][] raw)
    {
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

    private static double Squared(double[] a, double[] b) => a.Zip(b, (p, q) => (p - q) * (p - q)).Sum();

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
