using System.Numerics;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// f(S) = Σᵣ min(Σₛ sim(r, s), α Σᵥ sim(r, v)): a row counts until the picks give it a share α of what all rows do.
/// </summary>
internal sealed class SaturatedCoverage(Term term) : IObjective
{
    /// <summary>The caps take all pairs of reference rows, so beyond this many they are estimated.</summary>
    private const int MostRowsForCaps = 32_768;

    public static RecipeOption<double> Alpha { get; } = RecipeOption.Number("alpha", 1e-12, 1, otherwise: 0.1);

    public static ObjectiveType Type { get; } =
        new("saturated-coverage", term => new SaturatedCoverage(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale, Alpha],
            Metrics = [Metric.Cosine, Metric.CosineSquared],
            SumsOverReference = _ => true,
        };

    public PointFormula Formula { get; } = new(term);

    /// <summary>
    /// What each reference row can take. The similarity is symmetric, so a row's sum is its column's.
    /// </summary>
    public double[] Caps => field ??= FindCaps();

    private Float32DemandPoints Clients => field ??= new(Formula);

    private float[] WeightedCaps => field ??= Weigh(Caps);

    public Oracle Over(RowBlock rows, bool warm = false) =>
        new SaturatedOracle(Clients.ServedBy(rows), Clients, WeightedCaps);

    private double[] FindCaps()
    {
        var reference = term.Fit.Reference;
        var sample = reference.Take(Ranking.First(reference, reference.AllRows(), 0, Ranking.Sample, MostRowsForCaps));
        var others =
            reference.Count <= MostRowsForCaps
                ? Clients
                : new(new(term with { Fit = term.Fit with { Reference = sample, Shares = [] } }));
        var totals = others.ServedBy(reference).Excess(reference.AllRows(), [others.Unserved()])[0];
        Doubles.Scale(totals, term.Spec.Get(Alpha) * others.Scale * reference.Count / Math.Max(1, others.Count));
        return totals;
    }

    private float[] Weigh(double[] caps)
    {
        var weighted = new float[Clients.Kernel.Padded];
        for (var row = 0; row < caps.Length; row++)
        {
            weighted[row] = (float)caps[row] * (Clients.Weights?[row] ?? 1);
        }

        return weighted;
    }

    private sealed class SaturatedOracle(SimilaritySource source, DemandPoints clients, float[] caps) : Oracle
    {
        public override int Tile => source.Tile;

        public override long Cost => 2 * source.Cost;

        public override Rounding RoundingOver(int rows) => clients.Rounding.Times(rows);

        public override GainState Start() => new State(source, clients.Scale, [.. caps]);
    }

    /// <param name="room">What each reference row can still take.</param>
    private sealed class State(SimilaritySource source, double scale, float[] room) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            var found = new double[rows.Length];
            source.Read(rows, (similarities, place) => found[place] = Take(similarities, forGood: false));
            found.CopyTo(gains);
        }

        public override void Add(int row) =>
            source.Read([row], (similarities, _) => Value += Take(similarities, forGood: true));

        public override GainState Clone() => new State(source, scale, [.. room]) { Value = Value };

        private double Take(ReadOnlySpan<float> similarities, bool forGood)
        {
            var sums = Vector<double>.Zero;
            for (var at = 0; at < room.Length; at += Vector<float>.Count)
            {
                var left = new Vector<float>(room, at);
                var taken = Vector.ClampNative(new Vector<float>(similarities[at..]), Vector<float>.Zero, left);
                Vector.Widen(taken, out var low, out var high);
                sums += low + high;
                if (forGood)
                {
                    (left - taken).CopyTo(room, at);
                }
            }

            return scale * Vector.Sum(sums);
        }
    }
}
