using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = Σₛ scoreₛ.</summary>
internal sealed class Score(Term term) : IObjective
{
    public static ObjectiveType Type { get; } =
        new("score", term => new Score(term))
        {
            Options = [CommonOptions.Column],
            Inputs = spec => [InputSlot.OneAmount(spec.Column!) with { HoldsScores = true }],
            Fault = spec => spec.Column is null ? "needs the 'column' that holds the scores" : null,
        };

    /// <summary>For a normalized mix, which shifts scores to start at 0, and where those below are barred.</summary>
    public static InputSlot AnySign(ObjectiveSpec spec) =>
        InputSlot.OneAmount(spec.Column!) with
        {
            Kind = InputKind.Numbers,
        };

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        var column = rows.Numbers(term.Slot);
        if (column.Width != 1)
        {
            throw new InvalidInputException($"A score is one number, but \"{term.Spec.Column}\" holds {column.Width}.");
        }

        // A stream can bring a score below the least of those that f was fitted to.
        return term.Fit.Leaves[term.Leaf].Scaling.Means is [var least]
            ? new ScoreOracle(Array.ConvertAll(column.Singles(), score => Math.Max(0, score - least)))
            : new ScoreOracle(column.Singles());
    }
}

internal sealed class ScoreOracle(double[] scores) : Oracle
{
    public ReadOnlySpan<double> Scores => scores;

    public override long Cost => 5;

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        new ScoreExtension(this, rows);

    public override GainState Start() => new State(scores);

    public override SwapState Swaps(int[] picks) => new ScoreSwaps(this, scores, picks);

    private sealed class ScoreSwaps(ScoreOracle oracle, double[] scores, int[] picks) : SwapState(picks)
    {
        public override double ObjectiveValue => Picks.Select((_, slot) => Loss(slot)).Sum();

        public override long PriceCost => 10 + (2L * Picks.Length);

        public override long PutCost => 10L * Picks.Length;

        public override double Loss(int slot) => Picks[slot] == Empty ? 0 : scores[Picks[slot]];

        public override void Price(int row, Span<double> swaps)
        {
            for (var slot = 0; slot < swaps.Length; slot++)
            {
                swaps[slot] = scores[row] - Loss(slot);
            }
        }

        public override Func<SwapState> Narrowed(int[] rows) => CopiesFrom(oracle);

        protected override void Change(int slot, int leaving) { }
    }

    private sealed class State(double[] scores) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = scores[rows[i]];
            }
        }

        public override void Add(int row) => Value += scores[row];

        public override GainState Clone() => new State(scores) { Value = Value };
    }
}

/// <summary>Scores. A row gains its score unless R holds it already.</summary>
internal sealed class ScoreExtension(ScoreOracle oracle, int[] rows) : MultilinearExtension
{
    public override double[] Gains(double[] chances) =>
        [.. rows.Select((row, place) => (1 - chances[place]) * oracle.Scores[row])];
}
