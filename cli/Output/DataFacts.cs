using System.Text.Json;
using Understudy.Data;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Output;

/// <summary>What <c>inspect</c> says of a data file.</summary>
internal static class DataFacts
{
    private const int MostColumnsShown = 100;

    public static void WriteProperties(Utf8JsonWriter json, Inspection inspection)
    {
        var report = inspection.Report;
        json.WriteString("kind", "data");
        json.WriteString("format", report.Format);
        json.WriteBoolean("gzip", report.Gzipped);
        json.WriteString("encoding", report.Encoding);
        json.WriteString("separator", report.Separator?.ToString());
        json.WriteString("sheet", report.Sheet);
        if (report.Header is { } header)
        {
            json.WriteBoolean("header", header);
        }

        json.WriteNumber("rows", report.Rows);
        json.WriteTexts("columns", report.Columns);
        json.WriteStartObject("kinds");
        Array.ForEach(inspection.Columns, column => json.WriteString(column.Name, Names.Of(column.Kind)));
        json.WriteEndObject();
        WriteSkipped(json, inspection.Skipped);
        json.WriteNumber("repeatedIds", inspection.Repeats);
        json.WriteTexts("warnings", inspection.Warnings.Select(Advice.ByFlags));
        json.WriteTexts("choices", inspection.Resolution?.Choices.Select(Advice.ByFlags) ?? []);
        if (inspection.Resolution is { } resolution)
        {
            json.WritePropertyName("recipe");
            resolution.Recipe.WriteTo(json);
        }
    }

    public static void Show(Inspection inspection)
    {
        var (report, resolution) = (inspection.Report, inspection.Resolution);
        Screen.Facts(
            ("Format", report.Format + (report.Gzipped ? ", gzipped" : "")),
            ("Encoding", report.Encoding),
            (
                "Separator",
                report.Separator switch
                {
                    '\t' => "tab",
                    ' ' => "space",
                    var other => other?.ToString(),
                }
            ),
            ("Sheet", report.Sheet),
            (
                "Header",
                report.Header switch
                {
                    true => "yes",
                    false => "no",
                    null => null,
                }
            ),
            ("Rows", $"{report.Rows:N0}"),
            ("Skipped", inspection.Skipped.Warning ?? "none"),
            ("Chosen", resolution?.Choices is [_, ..] choices ? Advice.ByFlags(string.Join(' ', choices)) : null),
            ("Recipe", resolution is null ? null : Names.Shorten(resolution.Recipe.ToJson(indented: false), 2000))
        );
        var columns = inspection
            .Columns.Take(MostColumnsShown)
            .Select(column => new[] { column.Name, Names.Of(column.Kind), $"{100 * column.Gaps:F0}%" });
        Screen.Table(["column", "holds", "gaps"], columns, column => column == 2);
        if (report.Columns.Length > Math.Min(MostColumnsShown, inspection.Columns.Length))
        {
            Screen.Line($"--json lists all {report.Columns.Length:N0} columns.");
        }
    }

    private static void WriteSkipped(Utf8JsonWriter json, SkippedRows skipped)
    {
        json.WriteStartObject("skipped");
        json.WriteNumber("rows", skipped.Count);
        json.WriteString("reason", skipped.Warning);
        json.WriteStartObject("byColumn");
        foreach (var (column, count) in skipped.ByColumn)
        {
            json.WriteNumber(column, count);
        }

        json.WriteEndObject();
        json.WriteStartArray("firstLines");
        foreach (var line in skipped.FirstLines)
        {
            json.WriteNumberValue(line);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
