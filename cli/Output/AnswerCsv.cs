using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace Understudy.Cli.Output;

/// <summary>The picks as CSV: id, gain, and the rows' own columns.</summary>
internal static class AnswerCsv
{
    public static void Write(Answer answer)
    {
        Messages.ClearStatus();
        string[] fields =
        [
            .. answer
                .Items.SelectMany(item => item.Fields.Keys)
                .Distinct()
                .Where(field =>
                    field != "id" || answer.Items.Any(item => item.Fields.GetValueOrDefault(field) != item.Id)
                ),
        ];
        string Unused(string name) =>
            fields.Contains(name, StringComparer.OrdinalIgnoreCase) ? Unused($"pick_{name}") : name;

        using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false));
        using var csv = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true }.To(output);
        WriteRow(csv, [Unused("id"), Unused("gain"), .. fields]);
        foreach (var item in answer.Items)
        {
            WriteRow(
                csv,
                [
                    item.Id,
                    item.Gain.ToString(CultureInfo.InvariantCulture),
                    .. fields.Select(field => item.Fields.GetValueOrDefault(field, "")),
                ]
            );
        }
    }

    private static void WriteRow(SepWriter csv, string[] cells)
    {
        using var row = csv.NewRow();
        for (var column = 0; column < cells.Length; column++)
        {
            row[column]
                .Set(
                    SafeText.Of(CouldBeFormula(cells[column]) ? "'" + cells[column] : cells[column], keepLayout: true)
                );
        }
    }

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
