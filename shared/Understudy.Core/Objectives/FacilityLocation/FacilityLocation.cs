using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = Σᵣ max(0, maxₛ sim(r, s)): how well each reference row is served by its nearest pick.</summary>
internal sealed class FacilityLocation(Term term) : IObjective
{
    private readonly Similarity similarity = new(term);

    public static ObjectiveType Type { get; } =
        new("facility-location", term => new FacilityLocation(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale],
            Metrics = [Metric.Euclidean, Metric.Cosine, Metric.CosineSquared, Metric.Geo],
            SumsOverReference = _ => true,
            ScalesWithRows = true,
        };

    /// <summary>
    /// With like reference rows together, a row serves few stretches of them, and the others are passed over for all
    /// sets at once.
    /// </summary>
    private Similarity Grouped => field ??= term.Space.IsAngular ? similarity : new(term, similarity.Grouping());

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        var computed = Computed(similarity, rows);
        return new FacilityOracle(warm ? SimilarityRows.Keep(computed, rows.Count) : computed, similarity);
    }

    /// <summary>The similarities of a row are computed once for all the sets.</summary>
    public Scorer Given(RowBlock chosen, int[][] sets)
    {
        var used = sets.Length > 2 ? Grouped : similarity;
        var bests = Array.ConvertAll(sets, set =>
        {
            var best = FacilityOracle.NothingServed(used.Kernel);
            if (set.Length > 0)
            {
                Computed(used, chosen).Raise(set, best);
            }

            return best;
        });
        return (block, rows) => FacilityOracle.Scaled(Computed(used, block).Excess(rows, bests), used.Scale);
    }

    public double RiseSince(IObjective before) => similarity.RiseSince(((FacilityLocation)before).similarity);

    private ComputedRows Computed(Similarity by, RowBlock rows) => new(by.Kernel, by.Packer(rows.Numbers(term.Slot)));
}

internal sealed class FacilityOracle(SimilarityRows source, Similarity similarity) : Oracle
{
    public override int Tile => source.Tile;

    public override long Cost => source.Cost;

    /// <summary>f(S) = Scale × Σᵣ maxₛ <see cref="Similarities"/>(s)[r].</summary>
    public double Scale => similarity.Scale;

    /// <summary>Each reference row's best similarity under the empty set. The padding can never be improved.</summary>
    public static float[] NothingServed(Kernel kernel)
    {
        var best = new float[kernel.Padded];
        best.AsSpan(kernel.Count).Fill(float.PositiveInfinity);
        return best;
    }

    /// <summary>max(0, sim(r, row)) for each reference row.</summary>
    public float[] Similarities(int row)
    {
        var best = NothingServed(similarity.Kernel);
        source.Raise([row], best);
        return best[..similarity.Kernel.Count];
    }

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        FacilityExtension.Of(Similarities, Scale, rows) ?? sampled(this);

    public override GainState Start() => new State(source, Scale, NothingServed(similarity.Kernel));

    public override double[][] GainsOver(IReadOnlyList<GainState> states, int[] rows) =>
        source is ComputedRows computed
            ? Scaled(computed.Excess(rows, [.. states.Select(state => ((State)state).Best)]), Scale)
            : base.GainsOver(states, rows);

    public static double[][] Scaled(double[][] sums, double scale)
    {
        Array.ForEach(sums, found => Doubles.Scale(found, scale));
        return sums;
    }

    private sealed class State(SimilarityRows source, double scale, float[] best) : GainState
    {
        public float[] Best => best;

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            source.Excess(rows, best, gains);
            Doubles.Scale(gains[..rows.Length], scale);
        }

        public override void Add(int row) => AddAll([row]);

        public override void AddAll(ReadOnlySpan<int> rows) => Value += scale * source.Raise(rows, best);

        public override GainState Clone() => new State(source, scale, [.. best]) { Value = Value };
    }
}
