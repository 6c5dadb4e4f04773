using System.Text;
using ScottPlot;

namespace Understudy.Cli.Evaluation;

/// <summary>Value against deletions, a line for each contender.</summary>
internal static class ReportPlot
{
    private const int Width = 1000;
    private const int Height = 540;

    public static bool IsVector(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SVG" => true,
            ".PNG" => false,
            _ => throw new InvalidInputException(
                $"--plot writes a .png or an .svg file, not '{Path.GetFileName(path)}'."
            ),
        };

    public static byte[] Draw(Report report, string dataName, bool isVector)
    {
        using var plot = new Plot();
        var palette = new ScottPlot.Palettes.Category10();
        var names = report.Outcomes.Skip(1).Select(outcome => outcome.Name).Distinct().ToList();
        double[] deletions = [.. report.CurveDeletions.Select(count => (double)count)];
        foreach (var outcome in report.Outcomes.Skip(1))
        {
            var line = plot.Add.Scatter(deletions, outcome.Curve, palette.GetColor(names.IndexOf(outcome.Name)));
            line.LegendText = outcome.Label;
            (line.LineWidth, line.LinePattern) = outcome.Rehearsed
                ? (3, LinePattern.Solid)
                : (1.5f, LinePattern.DenselyDashed);
            line.MarkerShape = outcome.Rehearsed ? MarkerShape.FilledCircle : MarkerShape.OpenCircle;
        }

        plot.Title($"{dataName}: deleting {Pattern.Plotted.Meaning}");
        plot.XLabel("Rows deleted");
        plot.YLabel("Beside recomputing (above 1 is better)");
        plot.ShowLegend(Edge.Right);
        return isVector
            ? Encoding.UTF8.GetBytes(plot.GetSvgXml(Width, Height))
            : plot.GetImageBytes(Width, Height, ImageFormat.Png);
    }
}
