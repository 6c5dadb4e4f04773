namespace Understudy.Cli.Evaluation;

/// <summary>How one way of keeping few rows did, averaged over the seeds.</summary>
/// <param name="Name">An algorithm, or one of the <see cref="Contenders"/> that are none.</param>
/// <param name="Rehearsed">Whether rehearsal added rows.</param>
/// <param name="Rows">That can be picked.</param>
/// <param name="Bytes">Of the summary; of the rows in memory for recomputing.</param>
/// <param name="BuildSeconds">Phase I.</param>
/// <param name="AnswerSeconds">The median answer after a deletion.</param>
/// <param name="Ratios">For each pattern, value ÷ that of recomputing; for distances, its cost ÷ this.</param>
/// <param name="Curve">The same after each of <see cref="Report.CurveDeletions"/>.</param>
internal sealed record Outcome(
    string Name,
    bool Rehearsed,
    double Rows,
    double Bytes,
    double BuildSeconds,
    double AnswerSeconds,
    Ratio[] Ratios,
    double[] Curve
)
{
    public string Label => Rehearsed ? $"{Name}, rehearsed" : Name;
}

internal sealed record Ratio(double Mean, double Worst);

/// <param name="Rows">Of the data.</param>
/// <param name="Rank">The paper's k.</param>
/// <param name="Deletions">The paper's d.</param>
/// <param name="Epsilon">The paper's ε.</param>
/// <param name="Seeds">One build of each contender for each.</param>
/// <param name="Patterns">The ways of deleting that apply to this data.</param>
/// <param name="CurveDeletions">Steps of <see cref="Pattern.Plotted"/>; empty unless asked for.</param>
/// <param name="Outcomes">Recomputing comes first.</param>
internal sealed record Report(
    long Rows,
    int Rank,
    int Deletions,
    double Epsilon,
    long[] Seeds,
    Pattern[] Patterns,
    int[] CurveDeletions,
    Outcome[] Outcomes
);
