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

    public static RecipeOption<bool> Normalize { get; } =
        new("normalize", node => node.Flag(), flag => flag ? true : null, false);

    public static ObjectiveType Type { get; } =
        new("mix", Create)
        {
            Options = [Normalize, TermsOption],
            Fault = spec =>
                spec.Terms.Count == 0 ? "needs at least one objective in 'terms'"
                : spec.Terms.Any(term => term.Get(Normalize)) ? "may have 'normalize' only on the outermost mix"
                : null,
        };

    public bool HasQuickBounds => terms.Any(term => term.Objective.HasQuickBounds);

    public IReadOnlyList<(double Weight, IObjective Objective)> Terms => terms;

    public static void AddWeighted(Span<double> sums, double weight, ReadOnlySpan<double> gains)
    {
        for (var i = 0; i < gains.Length; i++)
        {
            sums[i] += weight * gains[i];
        }
    }

    public Oracle Over(RowBlock rows, bool warm = false) =>
        new MixOracle([.. terms.Select(term => (term.Weight, term.Objective.Over(rows, warm)))]);

    public Scorer Given(RowBlock chosen, int[][] sets) =>
        Summed(Array.ConvertAll(terms, term => term.Objective.Given(chosen, sets)), sets.Length);

    public Scorer Screening(Trial trial)
    {
        Trial Of(int term) => trial.Multipliers is [] ? trial : trial with { Multipliers = [trial.Multipliers[term]] };
        return Summed([.. terms.Select((term, i) => term.Objective.Screening(Of(i)))], trial.Lists);
    }

    public double RiseSince(IObjective before) =>
        terms.Zip(((Mix)before).Terms, (now, then) => now.Weight * now.Objective.RiseSince(then.Objective)).Sum();

    private Scorer Summed(Scorer[] scorers, int lists) =>
        (block, rows) =>
        {
            double[][] sums = [.. Enumerable.Range(0, lists).Select(_ => new double[rows.Length])];
            for (var term = 0; term < terms.Length; term++)
            {
                foreach (var (sum, gains) in sums.Zip(scorers[term](block, rows)))
                {
                    AddWeighted(sum, terms[term].Weight, gains);
                }
            }

            return sums;
        };

    private static IObjective Create(Term whole) => Of(whole.Spec.TermsOver(whole.Fit));

    /// <summary>The weighted sum of some leaves.</summary>
    public static IObjective Of(Term[] terms)
    {
        var leaves = Array.ConvertAll(terms, leaf =>
            (Weight: leaf.Spec.Weight / leaf.Fit.Leaves[leaf.Leaf].Divisor, Objective: leaf.Spec.Type.Create(leaf))
        );

        return leaves is [{ Weight: 1 } only] ? only.Objective : new Mix(leaves);
    }
}

internal sealed class MixOracle((double Weight, Oracle Oracle)[] terms) : Oracle
{
    public override IReadOnlyList<(double Weight, Oracle Oracle)> Terms => terms;

    public override int Tile { get; } = terms.Max(term => term.Oracle.Tile);

    public override long Cost { get; } = terms.Sum(term => term.Oracle.Cost);

    public override long KeptBytes => terms.Sum(term => term.Oracle.KeptBytes);

    public override long CostOver(int picks) => terms.Sum(term => term.Oracle.CostOver(picks));

    public override Rounding RoundingOver(int rows) =>
        Rounding.Sum(terms.Select(term => (term.Weight, term.Oracle.RoundingOver(rows))));

    public override double WorstLoss(int row, int others) =>
        terms.Sum(term => term.Weight * term.Oracle.WorstLoss(row, others));

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        new MixExtension([.. terms.Select(term => (term.Weight, term.Oracle.Extend(rows, sampled)))]);

    public override GainState Start() => new State([.. terms.Select(term => (term.Weight, term.Oracle.Start()))]);

    public override SwapState Swaps(int[] picks) =>
        new MixSwaps([.. terms.Select(term => (term.Weight, term.Oracle.Swaps(picks)))]);

    public override GainState AtMultipliers(Multipliers[] multipliers) =>
        new State([.. terms.Select((term, i) => (term.Weight, term.Oracle.AtMultipliers([multipliers[i]])))]);

    public override Multipliers[] Trim(Multipliers[] multipliers) =>
        [.. terms.SelectMany((term, i) => term.Oracle.Trim([multipliers[i]]))];

    private sealed class State : GainState
    {
        private readonly (double Weight, GainState State)[] terms;

        public State((double Weight, GainState State)[] terms)
        {
            this.terms = terms;
            Value = terms.Sum(term => term.Weight * term.State.Value);
        }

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
