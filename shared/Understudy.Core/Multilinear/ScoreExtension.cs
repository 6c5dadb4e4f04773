using Understudy.Objectives;

namespace Understudy.Multilinear;

/// <summary>Scores. A row gains its score unless R holds it already.</summary>
internal sealed class ScoreExtension(ScoreOracle oracle, int[] rows) : Extension
{
    public override double[] Gains(double[] chances) =>
        [.. rows.Select((row, place) => (1 - chances[place]) * oracle.Scores[row])];
}
