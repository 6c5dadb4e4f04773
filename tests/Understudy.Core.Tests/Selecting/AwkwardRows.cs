using Understudy.Core.Tests.Pipeline;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Selecting;

/// <summary>Ordinary data on which single precision loses the digits that tell picks apart.</summary>
internal static class AwkwardRows
{
    /// <summary>Each shape, with a metric that suits it.</summary>
    public static TheoryData<string, string> All =>
        new()
        {
            { "plain", "euclidean" },
            { "plain", "cosine-squared" },
            { "bits", "tanimoto" },
            { "far-row", "euclidean" },
            { "far-row", "distance" },
            { "two-towns", "euclidean" },
            { "two-towns", "distance" },
            { "near-copies", "euclidean" },
            { "near-copies", "cosine" },
            { "three-cities", "geo" },
            { "no-route", "precomputed" },
        };

    public static double[][] Of(string shape, int count, Random random)
    {
        double[] Uniform(int width, double scale) =>
            [.. Enumerable.Range(0, width).Select(_ => scale * random.NextDouble())];
        double[][] Around(double[][] centres, double spread) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(row =>
                        centres[row % centres.Length].Select(own => own + (spread * random.NextDouble())).ToArray()
                    ),
            ];
        double[][] Square(double side) => Around([[0, 0]], side);
        double[][] Minutes(double[][] places) =>
            Array.ConvertAll(places, from =>
                Array.ConvertAll(places, to =>
                    double.Hypot(from[0] - to[0], from[1] - to[1]) is < 70 and var minutes ? minutes : int.MaxValue
                )
            );

        return shape switch
        {
            "plain" => Around(
                [
                    [-0.5, -0.5, -0.5],
                ],
                1
            ),
            "bits" =>
            [
                .. Around([new double[24]], 1).Select(row => Array.ConvertAll(row, value => value < 0.2 ? 1.0 : 0)),
            ],
            "far-row" => [.. Square(1)[1..], [Math.Pow(10, random.Next(5, 11)), 0.5]],
            "two-towns" => Around(
                [
                    [0, 0],
                    [3e6, 0],
                ],
                1000
            ),
            "near-copies" => Around([Uniform(40, 1), Uniform(40, 1), Uniform(40, 1)], 1e-4),
            "three-cities" => Around(
                [
                    [35.68, 139.69],
                    [51.51, -0.13],
                    [40.71, -74.01],
                ],
                0.004
            ),
            _ => Minutes(Square(100)),
        };
    }

    public static ObjectiveSpec Objective(string metric) =>
        new("facility-location")
        {
            Columns = metric == "geo" ? ["y", "x"] : ["x"],
            Metric = Primitives.Names.Parse<Metric>(metric),
        };

    /// <summary>
    /// The rows of a shape, asked in one of three ways: as they are, under demand, or within a radius.
    /// </summary>
    public static (ObjectiveSpec Spec, RowBlock Rows) Asked(string shape, string metric, int count, int seed)
    {
        var random = new Random(seed);
        var raw = Of(shape, count, random);
        var spec = Objective(metric);
        var points = ColumnOf(raw);
        if (seed % 3 == 1 && metric != "precomputed")
        {
            var demand = NumberColumn.Of([.. raw.Select((_, row) => row == 0 ? 1e6 : random.Next(4) / 2.0)], 1);
            return (spec.With(CommonOptions.Demand, "w"), Data.Block(points, demand));
        }

        return (
            seed % 3 == 2 ? spec.With(FacilityLocation.Within, RadiusFor(new(spec, raw), count)) : spec,
            Data.Block(points)
        );
    }

    public static NumberColumn ColumnOf(double[][] raw) =>
        NumberColumn.Of([.. raw.SelectMany(row => row)], raw[0].Length);

    /// <summary>A few neighbours each, and no pair on the rim.</summary>
    private static double RadiusFor(PlainFacility plain, int count)
    {
        var rows = Enumerable.Range(0, count);
        double[] near =
        [
            .. rows.SelectMany(row => rows.Select(other => plain.Distance(row, other)))
                .Order()
                .Skip(2 * count)
                .Take(2 * count),
        ];
        var widest = near.Zip(near.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        return (widest.First + widest.Second) / 2;
    }
}
