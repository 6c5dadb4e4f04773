using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = Σₛ Σᵣ sim(r, s) − λ Σ_{s,t ∈ S} sim(s, t): picks like the data, and unlike each other.</summary>
internal sealed class GraphCut(Term term) : IObjective
{
    /// <summary>Σᵣ sim(r, s) is what s alone is worth to facility location. A graph has degrees instead.</summary>
    private readonly FacilityLocation? alone = term.Spec.SumsOverReference ? FacilityLocation.Of(term) : null;

    /// <summary>λ.</summary>
    public static RecipeOption<double> Redundancy { get; } = RecipeOption.Number("redundancy", 0, 1, otherwise: 0.5);

    public static ObjectiveType Type { get; } =
        new("graph-cut", term => new GraphCut(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale, Redundancy],
            Metrics = [Metric.Cosine, Metric.CosineSquared],
            ReadsGraphs = true,
            Inputs = spec => [spec.Columns.Count == 0 ? InputSlot.Links : spec.Points],
            IsMonotone = spec => spec.Get(Redundancy) <= 0.5,
            SumsOverReference = spec => spec.Columns.Count > 0,
        };

    /// <summary>Null for a graph.</summary>
    public PointFormula? Formula => (PointFormula?)alone?.Formula;

    public Oracle Over(RowBlock rows, bool warm = false) =>
        alone is null
            ? new LinkCutOracle(rows, rows.Sets(term.Slot), term.Spec.Get(Redundancy))
            : new CosineCutOracle(term, rows.Numbers(term.Slot), alone.Over(rows));
}

/// <summary>f(S) = Σₛ <see cref="Alone"/>(s) − Σ over unordered pairs of <see cref="Penalty"/>(s, t).</summary>
internal abstract class GraphCutOracle : Oracle
{
    public abstract double Alone(int row);

    public abstract double Penalty(int row, int other);

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        GraphCutExtension.Fits(rows) ? new GraphCutExtension(this, rows) : sampled(this);
}

internal sealed class LinkCutOracle(RowBlock block, SetColumn links, double redundancy) : GraphCutOracle
{
    public override long Cost => 200;

    public override double Alone(int row) => links[row].Length;

    public override double Penalty(int row, int other) =>
        links[row].BinarySearch(block.Keys[other]) >= 0 ? 2 * redundancy : 0;

    public override GainState Start() => new State(block.Keys, links, redundancy, []);

    private sealed class State(
        ulong[] keys,
        SetColumn links,
        double redundancy,
        Dictionary<ulong, int> pickedNeighbours
    ) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = links[rows[i]].Length - (2 * redundancy * pickedNeighbours.GetValueOrDefault(keys[rows[i]]));
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            foreach (var neighbour in links[row])
            {
                pickedNeighbours[neighbour] = pickedNeighbours.GetValueOrDefault(neighbour) + 1;
            }
        }

        public override GainState Clone() =>
            new State(keys, links, redundancy, new(pickedNeighbours)) { Value = Value };
    }
}

internal sealed class CosineCutOracle(Term term, NumberColumn column, Oracle facility) : GraphCutOracle
{
    private readonly double redundancy = term.Spec.Get(GraphCut.Redundancy);
    private readonly Metric? metric = term.Spec.Metric;
    private readonly Points points = new(term.Space, column);
    private readonly double[] alone = [.. Enumerable.Repeat(double.NaN, column.Count)];

    public override int Tile => facility.Tile;

    public override long Cost => 200 + (10 * column.Width);

    public override long CostOver(int picks) => 100 + (picks * (10L + (column.Width / 4)));

    public override Rounding RoundingOver(int rows) => facility.RoundingOver(rows).Times(rows);

    public override double Alone(int row)
    {
        Prepare([row]);
        return alone[row];
    }

    public override double Penalty(int row, int other) => Penalty(points[row], points[other]);

    /// <summary>A row that the reference lacks may resemble the picks more than the reference tells.</summary>
    public override double WorstLoss(int row, int others) =>
        term.Fit.IsWhole && term.Spec.IsMonotone ? 0 : Math.Max(0, (2 * redundancy * others) - Alone(row));

    public override GainState Start() => new State(this, []);

    private double Penalty(double[] point, double[] other)
    {
        var cosine = Doubles.Dot(point, other);
        return 2 * redundancy * (metric == Metric.CosineSquared ? cosine * cosine : Math.Max(0, cosine));
    }

    /// <summary>Threads that race here write the same values.</summary>
    private void Prepare(ReadOnlySpan<int> rows)
    {
        List<int>? missing = null;
        foreach (var row in rows)
        {
            if (double.IsNaN(alone[row]))
            {
                (missing ??= []).Add(row);
            }
        }

        if (missing is not null)
        {
            foreach (var (row, total) in missing.Zip(facility.Start().Gains([.. missing])))
            {
                alone[row] = total - (Penalty(row, row) / 2);
            }
        }
    }

    private sealed class State(CosineCutOracle oracle, List<double[]> picks) : GainState
    {
        /// <summary>Each scored row's penalty from the first so many picks.</summary>
        private readonly Dictionary<int, (int Picks, double Sum)> penalties = [];

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            oracle.Prepare(rows);
            for (var i = 0; i < rows.Length; i++)
            {
                var (seen, sum) = penalties.GetValueOrDefault(rows[i]);
                if (seen < picks.Count)
                {
                    for (var point = oracle.points[rows[i]]; seen < picks.Count; seen++)
                    {
                        sum += oracle.Penalty(point, picks[seen]);
                    }

                    penalties[rows[i]] = (seen, sum);
                }

                gains[i] = oracle.alone[rows[i]] - sum;
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            picks.Add(oracle.points[row]);
        }

        public override GainState Clone() => new State(oracle, [.. picks]) { Value = Value };
    }
}
