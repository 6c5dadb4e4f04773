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
    private readonly Similarity similarity = new(term);

    public static RecipeOption<double> Alpha { get; } = RecipeOption.Number("alpha", 1e-12, 1, otherwise: 0.1);

    public static ObjectiveType Type { get; } =
        new("saturated-coverage", term => new SaturatedCoverage(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale, Alpha],
            Metrics = [Metric.Cosine, Metric.CosineSquared],
            SumsOverReference = _ => true,
        };

    /// <summary>
    /// What each reference row can take. The similarity is symmetric, so a row's sum is its column's.
    /// </summary>
    private float[] Caps => field ??= FindCaps();

    public Oracle Over(RowBlock rows, bool warm = false) =>
        new SaturatedOracle(Similarities(rows), similarity.Scale, Caps);

    private ComputedRows Similarities(RowBlock rows) =>
        new(similarity.Kernel, similarity.Packer(rows.Numbers(term.Slot)));

    private float[] FindCaps()
    {
        var reference = term.Fit.Reference;
        var caps = new float[similarity.Kernel.Padded];
        var totals = Similarities(reference).Excess(reference.AllRows(), [caps])[0];
        for (var row = 0; row < totals.Length; row++)
        {
            caps[row] = (float)(term.Spec.Get(Alpha) * similarity.Scale * totals[row]);
        }

        return caps;
    }

    private sealed class SaturatedOracle(ComputedRows source, double scale, float[] caps) : Oracle
    {
        public override int Tile => source.Tile;

        public override long Cost => 2 * source.Cost;

        public override GainState Start() => new State(source, scale, [.. caps]);
    }

    /// <param name="room">What each reference row can still take.</param>
    private sealed class State(ComputedRows source, double scale, float[] room) : GainState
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
