using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = Σ weight × term(S).</summary>
internal sealed class Mix((double Weight, IObjective Objective)[] terms) : IObjective
{
    public static RecipeOption<IReadOnlyList<ObjectiveSpec>> TermsOption { get; } =
        new(
            "terms",
            node => node.Items().ConvertAll(ObjectiveSpec.ReadTerm),
            specs => RecipeJson.List(specs, spec => spec.ToNode(isTerm: true)),
            []
        );

    public static ObjectiveType Type { get; } =
        new("mix", Create)
        {
            Options = [TermsOption],
            Fault = spec => spec.Terms.Count == 0 ? "needs at least one objective in 'terms'" : null,
        };

    private (double Weight, IObjective Objective)[] Terms => terms;

    public static void AddWeighted(Span<double> sums, double weight, ReadOnlySpan<double> gains)
    {
        for (var i = 0; i < gains.Length; i++)
        {
            sums[i] += weight * gains[i];
        }
    }

    public Oracle Over(RowBlock rows, bool warm = false) =>
        new MixOracle([.. terms.Select(term => (term.Weight, term.Objective.Over(rows, warm)))]);

    public Scorer Given(RowBlock chosen, int[][] sets)
    {
        var scorers = Array.ConvertAll(terms, term => term.Objective.Given(chosen, sets));
        return (block, rows) =>
        {
            var sums = Array.ConvertAll(sets, _ => new double[rows.Length]);
            for (var term = 0; term < terms.Length; term++)
            {
                foreach (var (sum, gains) in sums.Zip(scorers[term](block, rows)))
                {
                    AddWeighted(sum, terms[term].Weight, gains);
                }
            }

            return sums;
        };
    }

    public double RiseSince(IObjective before) =>
        terms.Zip(((Mix)before).Terms, (now, then) => now.Weight * now.Objective.RiseSince(then.Objective)).Sum();

    private static IObjective Create(Term whole)
    {
        var leaves = Array.ConvertAll(whole.Spec.TermsOver(whole.Fit), leaf =>
            (leaf.Spec.Weight, Objective: leaf.Spec.Type.Create(leaf))
        );
        return leaves is [{ Weight: 1 } only] ? only.Objective : new Mix(leaves);
    }
}

internal sealed class MixOracle((double Weight, Oracle Oracle)[] terms) : Oracle
{
    public IReadOnlyList<(double Weight, Oracle Oracle)> Terms => terms;

    public override int Tile { get; } = terms.Max(term => term.Oracle.Tile);

    public override long Cost { get; } = terms.Sum(term => term.Oracle.Cost);

    public override long CostOver(int picks) => terms.Sum(term => term.Oracle.CostOver(picks));

    public override double WorstLoss(int row, int others) =>
        terms.Sum(term => term.Weight * term.Oracle.WorstLoss(row, others));

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        new MixExtension([.. terms.Select(term => (term.Weight, term.Oracle.Extend(rows, sampled)))]);

    public override GainState Start() => new State([.. terms.Select(term => (term.Weight, term.Oracle.Start()))]);

    private sealed class State((double Weight, GainState State)[] terms) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            var part = rows.Length <= 64 ? stackalloc double[rows.Length] : new double[rows.Length];
            gains[..rows.Length].Clear();
            foreach (var (weight, state) in terms)
            {
                state.Gains(rows, part);
                Mix.AddWeighted(gains, weight, part);
            }
        }

        public override void Add(int row) => AddAll([row]);

        public override void AddAll(ReadOnlySpan<int> rows)
        {
            Value = 0;
            foreach (var (weight, state) in terms)
            {
                state.AddAll(rows);
                Value += weight * state.Value;
            }
        }

        public override GainState Clone() =>
            new State([.. terms.Select(term => (term.Weight, term.State.Clone()))]) { Value = Value };
    }
}

/// <summary>A weighted sum. Each term keeps its own closed form, whatever the others need.</summary>
internal sealed class MixExtension((double Weight, MultilinearExtension MultilinearExtension)[] terms)
    : MultilinearExtension
{
    public override double[] Gains(double[] chances)
    {
        var gains = new double[chances.Length];
        foreach (var (weight, extension) in terms)
        {
            Mix.AddWeighted(gains, weight, extension.Gains(chances));
        }

        return gains;
    }
}
