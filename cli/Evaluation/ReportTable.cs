using Understudy.Cli.Output;

namespace Understudy.Cli.Evaluation;

internal static class ReportTable
{
    private const int LabelWidth = 27;
    private const int ColumnWidth = 10;

    public static void Write(Report report)
    {
        Screen.Line(
            $"{report.Rows:N0} rows, k = {report.Rank}, d = {report.Deletions}, ε = {report.Epsilon}, "
                + $"seeds {string.Join(", ", report.Seeds)}."
        );
        Screen.Table(
            ["", "Rows", "Bytes", "Build s", "Answer ms", "Mean", "Worst"],
            report.Outcomes.Select(outcome =>
                (string[])
                    [
                        outcome.Label,
                        $"{outcome.Rows:N0}",
                        $"{outcome.Bytes:N0}",
                        $"{outcome.BuildSeconds:F2}",
                        $"{1000 * outcome.AnswerSeconds:N2}",
                        $"{outcome.Ratios.Average(ratio => ratio.Mean):F3}",
                        $"{outcome.Ratios.Min(ratio => ratio.Worst):F3}",
                    ]
            ),
            column => column > 0
        );

        Screen.Line(
            "Beside greedy on all surviving rows, by cost for distances and else by value. " + "Above 1 is better:"
        );
        foreach (var patterns in report.Patterns.Index().Chunk(Math.Max(3, (Screen.Width - LabelWidth) / ColumnWidth)))
        {
            Screen.Table(
                ["", .. patterns.Select(pattern => pattern.Item.Name)],
                report
                    .Outcomes.Skip(1)
                    .Select(outcome =>
                        patterns.Select(pattern => $"{outcome.Ratios[pattern.Index].Mean:F3}").Prepend(outcome.Label)
                    ),
                column => column > 0
            );
        }

        Screen.Facts([
            .. report.Patterns.Select(pattern =>
                (
                    pattern.Name,
                    (string?)$"{(pattern.IsBlind ? "blind" : "sees the answer")}"
                        + $"{(pattern.IsUnrehearsed ? ", never rehearsed" : "")}: {pattern.Meaning}"
                )
            ),
        ]);
    }
}
