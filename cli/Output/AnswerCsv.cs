using System.Buffers;
using System.Globalization;
using System.Text;
using nietras.SeparatedValues;
using Understudy.Objectives;
using Understudy.Recipes;

namespace Understudy.Cli.Output;

/// <summary>The picks as CSV: id, gain, the rows' own columns, and what each stands for where that is known.</summary>
internal static class AnswerCsv
{
    private const int BufferChars = 1 << 15;

    /// <summary>A spreadsheet may also split at a semicolon or a tab, and run a formula after one.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private static SepWriterOptions Options => new(new Sep(',')) { WriteHeader = false };

    public static void Write(Answer answer)
    {
        Messages.ClearStatus();
        string[] fields =
        [
            .. answer
                .Items.Take(1)
                .SelectMany(item => item.Fields.Keys)
                .Where(field =>
                    field != "id" || answer.Items.Any(item => item.Fields.GetValueOrDefault(field) != item.Id)
                ),
        ];
        string Unused(string name) =>
            fields.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unused($"pick_{name}") : name;

        using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), BufferChars);
        using var csv = Options.To(output);
        string[] last = answer.Items is [{ Represents: not null }, ..] ? [Unused("represents")] : [];
        WriteRow(csv, [Unused("id"), Unused("gain"), .. fields, .. last]);
        foreach (var item in answer.Items)
        {
            WriteRow(
                csv,
                [
                    item.Id,
                    item.Gain.ToString(CultureInfo.InvariantCulture),
                    .. fields.Select(field => item.Fields.GetValueOrDefault(field, "")),
                    .. last.Select(_ => item.Represents!.Value.ToString(CultureInfo.InvariantCulture)),
                ]
            );
        }
    }

    /// <summary>Each row of the data: its id, its pick, and their distance or similarity.</summary>
    public static void WriteAssigned(Answer answer, Recipe recipe, Stream stream)
    {
        var rows = answer.AssignedRows ?? [];
        var metric = recipe.Objective!.Leaves().Single(leaf => leaf.Type == FacilityLocation.Type).Metric;
        using var output = new StreamWriter(stream, new UTF8Encoding(false), BufferChars, leaveOpen: true);
        using var csv = Options.To(output);
        WriteRow(
            csv,
            [
                "id",
                "pick",
                metric is Metric.Cosine or Metric.CosineSquared or Metric.Tanimoto ? "similarity" : "distance",
            ]
        );
        foreach (var row in rows)
        {
            WriteRow(csv, [row.Id, row.Pick.Id, row.Measure.ToString("G9", CultureInfo.InvariantCulture)]);
        }
    }

    private static void WriteRow(SepWriter csv, string[] cells)
    {
        using var row = csv.NewRow();
        for (var column = 0; column < cells.Length; column++)
        {
            var cell = CouldBeFormula(cells[column]) ? "'" + cells[column] : cells[column];
            row[column].Set(Quoted(SafeText.Of(cell, keepLayout: true)));
        }
    }

    private static string Quoted(string cell) =>
        cell.ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    /// <summary>
    /// A spreadsheet runs what starts with one of these signs, unless an apostrophe comes first. A signed number is
    /// harmless.
    /// </summary>
    private static bool CouldBeFormula(string cell) =>
        cell.AsSpan().TrimStart() is ['=' or '@', ..]
        || (
            cell.AsSpan().TrimStart() is ['+' or '-', _, ..]
            && !Data.Numbers.NumberText.IsNumber(Encoding.UTF8.GetBytes(cell))
        );
}
