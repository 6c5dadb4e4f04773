using System.Globalization;
using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// PHYLIP's distances: a line with their count, then for each row its name and its distances to all rows, or only to
/// those before it. They are read as the whole square, whose columns have the rows' names.
/// </summary>
internal static class PhylipFormat
{
    private const string NameColumn = "name";

    /// <summary>Fewer lines may be a title and a table.</summary>
    private const int FewestRows = 3;

    private static readonly Dialect Spaced = new(' ', Quotes: false);

    /// <summary>A whole square is also a plain table under a title, and is left to be read as that.</summary>
    public static bool Detect(string sample, ReadContext context)
    {
        if (context.Input is not { Skip: null, Separator: null, Header: null })
        {
            return false;
        }

        return DialectDetector.Sample(sample, 0, Spaced, most: 10) is [var first, .. var rows]
            && CountIn(first) >= rows.Count
            && rows is { Count: >= FewestRows } and [{ Count: 1 or 2 }, ..]
            && rows.Index().All(row => row.Item.Count == rows[0].Count + row.Index && HoldsDistances(row.Item));
    }

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        List<Record> lines =
        [
            .. TableReader.Within(DelimitedRecords.Read(text, Spaced), context.Input).Select(line => line.Copy()),
        ];
        if (lines is not [var first, .. var rows] || CountIn(first) != rows.Count)
        {
            throw new InvalidInputException(
                "As PHYLIP's distances, it must start with the number of the lines that follow, one for each row. "
                    + "If it is something else, set input.format (--format)."
            );
        }

        ReadLimits.CheckColumns(rows.Count + 1);
        var columns = ColumnNames.Distinct([NameColumn, .. rows.Select(row => row.Text(0))], context.Report);
        return RowBatch.Of(Square(rows), () => columns, context.LaterBlockBytes);
    }

    private static int? CountIn(Record line) =>
        line.Count == 1 && int.TryParse(line[0], NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : null;

    private static bool HoldsDistances(Record row) =>
        Enumerable.Range(1, row.Count - 1).All(place => NumberText.IsNumber(row[place]));

    private static IEnumerable<Record> Square(List<Record> rows)
    {
        // A triangle may have its diagonal too.
        int CellsOf(int row) => rows[0].Count > 2 ? rows.Count + 1 : rows[0].Count + row;
        if (rows.Where((line, row) => line.Count != CellsOf(row)).FirstOrDefault() is { } odd)
        {
            throw new InvalidInputException(
                $"Line {odd.Line} is not a name without spaces and its {CellsOf(rows.IndexOf(odd)) - 1} distances."
            );
        }

        var record = new Record();
        foreach (var (row, line) in rows.Index())
        {
            record.Start(line.Line);
            record.Add(line[0]);
            for (var other = 0; other < rows.Count; other++)
            {
                record.Add(
                    other + 1 < line.Count ? line[other + 1]
                    : other == row ? "0"u8
                    : rows[other][row + 1]
                );
            }

            yield return record;
        }
    }
}
