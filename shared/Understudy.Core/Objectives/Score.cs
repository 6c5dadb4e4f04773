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
            Inputs = spec => [InputSlot.OneAmount(spec.Column!)],
            Fault = spec => spec.Column is null ? "needs the 'column' that holds the scores" : null,
        };

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        var column = rows.Numbers(term.Slot);
        var scores = new double[rows.Count];
        if (column.Width != 1)
        {
            throw new InvalidInputException($"A score is one number, but \"{term.Spec.Column}\" holds {column.Width}.");
        }

        for (var row = 0; row < scores.Length; row++)
        {
            column.CopyRow(row, scores.AsSpan(row));
        }

        return new ScoreOracle(scores);
    }
}

internal sealed class ScoreOracle(double[] scores) : Oracle
{
    public ReadOnlySpan<double> Scores => scores;

    public override long Cost => 5;

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        new ScoreExtension(this, rows);

    public override GainState Start() => new State(scores);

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
