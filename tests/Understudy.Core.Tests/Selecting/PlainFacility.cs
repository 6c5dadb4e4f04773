using Understudy.Core.Tests.Objectives;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Selecting;

/// <summary>
/// Facility location on all rows as the manual defines it, in plain loops that share nothing with the engine.
/// </summary>
internal sealed class PlainFacility
{
    private readonly Metric metric;
    private readonly double[][] points;
    private readonly double[] demand;
    private readonly double[] baselines;
    private readonly double? radius;
    private readonly double[]?[] distances;

    public PlainFacility(ObjectiveSpec spec, double[][] raw, double[]? demand = null)
    {
        metric = spec.Metric!.Value;
        points = Formulas.Points(spec, raw);
        distances = new double[raw.Length][];
        radius = spec.Get(FacilityLocation.Within);
        var weights = this.demand = demand
            ?? new double[IsTable ? raw[0].Length : raw.Length]
                .Select(_ => 1.0)
                .ToArray();
        double Mean(Func<double[], double> of) =>
            points.Select((point, row) => weights[row] * of(point)).Sum() / weights.Sum();
        if (IsTable)
        {
            baselines = [.. raw[0].Select((_, column) => Math.Sqrt(raw.Average(row => row[column] * row[column])))];
            return;
        }

        double[] centre = [.. points[0].Select((_, j) => Mean(point => point[j]))];
        var variance =
            spec.Get(FacilityLocation.BaselineOption) == Baseline.Mean
                ? 0
                : Mean(point => Formulas.Squared(point, centre));
        baselines = Array.ConvertAll(points, point =>
            IsDistance ? CostOf(Math.Sqrt(Formulas.Squared(point, centre) + variance)) : 1
        );
    }

    public bool HasCost => IsDistance && radius is null;

    private bool IsTable => metric == Metric.Precomputed;

    private bool IsDistance => metric is Metric.Euclidean or Metric.Distance or Metric.Geo or Metric.Precomputed;

    private IEnumerable<int> Served => Enumerable.Range(0, demand.Length);

    public static PlainFacility Of(ObjectiveSpec spec, RowBlock rows)
    {
        var demand = spec.Get(CommonOptions.Demand) is null ? null : rows.Numbers(1).Singles();
        return new(spec, Formulas.Raw(rows.Numbers(0)), demand);
    }

    /// <summary>The distance, or 1 less the similarity.</summary>
    public double Distance(int served, int pick) =>
        (distances[pick] ??= [.. Served.Select(row => Measure(row, pick))])[served];

    private double Measure(int served, int pick)
    {
        if (IsTable)
        {
            return points[pick][served];
        }

        var (r, s) = (points[served], points[pick]);
        double dot = 0, left = 0, right = 0, squared = 0;
        for (var j = 0; j < r.Length; j++)
        {
            dot += r[j] * s[j];
            left += r[j] * r[j];
            right += s[j] * s[j];
            squared += (r[j] - s[j]) * (r[j] - s[j]);
        }

        var cosine = left * right > 0 ? dot / Math.Sqrt(left * right) : 0;
        return metric switch
        {
            Metric.Cosine => 1 - cosine,
            Metric.CosineSquared => 1 - (cosine * cosine),
            Metric.Tanimoto => 1 - (dot / Math.Max(1, left + right - dot)),
            _ => Math.Sqrt(squared),
        };
    }

    public double Nearest(int served, int[] picks)
    {
        var nearest = double.MaxValue;
        foreach (var pick in picks)
        {
            nearest = Math.Min(nearest, Distance(served, pick));
        }

        return nearest;
    }

    /// <summary>The mean of what the rows' distances count for.</summary>
    public double Cost(int[] picks) => Served.Sum(row => demand[row] * CostOf(Nearest(row, picks))) / demand.Sum();

    /// <summary>What the picks leave to be wished: their cost, or the demand that they fall short of.</summary>
    public double Loss(int[] picks) =>
        HasCost ? Cost(picks)
        : radius is null ? Served.Sum(row => demand[row] * Math.Clamp(Nearest(row, picks), 0, 1))
        : Served.Where(row => Nearest(row, picks) > radius).Sum(row => demand[row]);

    /// <summary>A set of least <see cref="Loss"/>, by trying them all.</summary>
    public int[] Best(int[] among, int size)
    {
        IEnumerable<int[]> Sets(int first, int count) =>
            count == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(first, among.Length - first)
                    .SelectMany(at => Sets(at + 1, count - 1).Select(rest => (int[])[among[at], .. rest]));
        return Sets(0, size).MinBy(Loss)!;
    }

    public double Value(int[] picks) => Gains(picks).Sum();

    public double[] Gains(int[] picks)
    {
        var gains = new double[picks.Length];
        foreach (var row in Served)
        {
            var lacking = radius is null ? baselines[row] : 1;
            for (var place = 0; place < picks.Length; place++)
            {
                var distance = Distance(row, picks[place]);
                var now = Math.Min(lacking, radius is null ? CostOf(distance) : distance <= radius ? 0 : 1);
                gains[place] += demand[row] * (lacking - now);
                lacking = now;
            }
        }

        return gains;
    }

    /// <summary>Holds every number that an answer tells of its picks to the formula's, to six digits.</summary>
    public void AssertTrueOf(Answer answer)
    {
        var picks = Array.ConvertAll([.. answer.Items], item => int.Parse(item.Id, null));
        var gains = Gains(picks);

        // 1 less a cosine has no more digits than this.
        var noise = IsDistance ? 0 : 1e-14;
        void AssertClose(double expected, double? told, double more = 0) =>
            Assert.Equal(expected, told!.Value, (1e-6 * Math.Abs(expected)) + more);

        AssertClose(gains.Sum(), answer.Value);
        Assert.All(answer.Items, (item, place) => AssertClose(gains[place], item.Gain, noise * demand.Sum()));

        double[] nearest = [.. Served.Select(row => Nearest(row, picks))];
        int[] inside = [.. Served.Where(row => demand[row] > 0 && !(nearest[row] > radius))];
        Assert.Equal((HasCost, IsDistance), (answer.Cost is not null, answer.Farthest is not null));
        AssertClose(HasCost ? Cost(picks) : 0, answer.Cost ?? 0);
        AssertClose(IsDistance ? inside.Max(row => nearest[row]) : 0, answer.Farthest ?? 0);

        // A row that two picks serve equally may go to either.
        int[][] best =
        [
            .. Served.Select(row =>
                Array.FindAll(picks, pick => Distance(row, pick) <= (nearest[row] * (1 + 1e-9)) + noise)
            ),
        ];
        Assert.All(answer.Items, (item, place) =>
            Assert.InRange(
                item.Represents!.Value,
                inside.Where(row => best[row] is [var only] && only == picks[place]).Sum(row => demand[row]) - 1e-6,
                inside.Where(row => best[row].Contains(picks[place])).Sum(row => demand[row]) + 1e-6
            )
        );
        AssertClose(inside.Sum(row => demand[row]), answer.Items.Sum(item => item.Represents));

        Assert.Equal(answer.Source == AnswerSource.Data ? nearest.Length : null, answer.AssignedRows?.Count());
        Assert.All(answer.AssignedRows ?? [], (assigned, row) =>
        {
            Assert.Contains(int.Parse(assigned.Pick.Id, null), best[row]);
            AssertClose(nearest[row], IsDistance ? assigned.Measure : 1 - assigned.Measure, noise);
        });
    }

    private double CostOf(double distance) => metric == Metric.Euclidean ? distance * distance : distance;
}
