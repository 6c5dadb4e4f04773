using System.Text.RegularExpressions;
using Understudy.Data.Choosing;
using Understudy.Data.Numbers;
using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// A table as R's write.table leaves it: with quoted names between spaces, or with no header cell above its row names.
/// </summary>
/// <param name="ShortHeaderLine">Null if the rows have no names.</param>
internal sealed partial record RFrame(Dialect Dialect, long? ShortHeaderLine)
{
    private const int FewestRows = 2;

    private static readonly Dialect Spaced = new(' ');

    /// <param name="found">The dialect that the text would have otherwise.</param>
    public static RFrame? Detect(string sample, Dialect found, ReadContext context)
    {
        var skip = context.Input.Skip ?? 0;
        var texts = DialectDetector.Sample(sample, skip, Dialect.WholeLines);
        if (context.Input.Header == false || MeansPlainReading(context) || texts.Count <= FewestRows)
        {
            return null;
        }

        var quoted = QuotedNames().Match(texts[0].Text(0));
        var hasQuotedWords = quoted.Groups["gap"].Value == " " && context.Input.Separator is null;
        var dialect = hasQuotedWords || found.Separator is null ? Spaced : found;
        var lines =
            dialect == Spaced
                ? [.. QuotedWords.Split(texts).Select(line => line.Copy())]
                : DialectDetector.Sample(sample, skip, dialect);
        if (lines.Count <= FewestRows)
        {
            return null;
        }

        var header = lines[0];
        var rows = lines[1..];

        // Without a number, even as a row's name, these are rather lines of text with quotes in them.
        if (dialect == Spaced && new NumberColumns(rows).Indexes.Length == 0)
        {
            return null;
        }

        if (quoted.Success && dialect == Spaced && rows.TrueForAll(row => row.Count == header.Count))
        {
            var namesOnlyFirst = !context.IsLenient && context.NamedColumns.All(name => name == header.Text(0));
            return header.Count == 1 || (namesOnlyFirst && found == Spaced) ? null : new(dialect, null);
        }

        return HaveNames(rows, header.Count + 1) && (quoted.Success || IsBareHeader(header, rows, dialect))
            ? new(dialect, header.Line)
            : null;
    }

    public IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        context.Report.Separator = Dialect.Separator;
        var records =
            Dialect == Spaced
                ? QuotedWords.Split(DelimitedRecords.Read(text, Dialect.WholeLines))
                : DelimitedRecords.Read(text, Dialect);
        if (ShortHeaderLine is not { } line)
        {
            return TableReader.Read(records, context);
        }

        context.Report.Warn(
            $"Line {line} has one cell fewer than the rows, so the first column was taken for their names, as in R."
        );
        var headed = context.Recipe with { Input = context.Input with { Header = true } };
        return TableReader.Read(
            records.Select(record => record.Line == line ? Indented(record) : record),
            context with
            {
                Recipe = headed,
            }
        );
    }

    /// <summary>
    /// Whether a strict recipe names only what the file has as any other text: numbered columns, or names that keep
    /// their quotes, as all but the first do between spaces.
    /// </summary>
    private static bool MeansPlainReading(ReadContext context) =>
        !context.IsLenient && (context.NamesOnlyNumbers || context.NamedColumns.Any(name => name.Contains('"')));

    /// <summary>A last cell that is mostly blank comes of a separator at the end of each line.</summary>
    private static bool HaveNames(List<Record> rows, int width) =>
        rows.TrueForAll(row => row.Count == width && !Cell.IsBlank(row[0]))
        && 2 * rows.Count(row => row.Extent == width) > rows.Count
        && rows.DistinctBy(row => row.Text(0)).Count() == rows.Count
        && HeaderDetector.Judge(rows[0], rows[1..]) <= HeaderVerdict.Plausible;

    /// <summary>
    /// Without quotes, one cell is rather a title, a comma too many is rather part of a value, and words between spaces
    /// are rather text. Under a first name such as id, it is another that lacks.
    /// </summary>
    private static bool IsBareHeader(Record header, List<Record> rows, Dialect dialect) =>
        header.Count > 1
        && header.Filled == header.Count
        && !ColumnWords.NamesRows(header.Text(0))
        && dialect.Separator != ','
        && (dialect.Separator != ' ' || 2 * new NumberColumns(rows).Indexes.Count(column => column > 0) >= header.Count)
        && HeaderDetector.Judge(Indented(header), rows) != HeaderVerdict.Data
        && !rows.Exists(row => NumberText.IsNumber(row[0]) && row[0].ContainsAny(".,"u8));

    private static Record Indented(Record header)
    {
        var indented = new Record();
        indented.Start(header.Line);
        indented.Add(""u8);
        for (var column = 0; column < header.Count; column++)
        {
            indented.Add(header[column]);
        }

        return indented;
    }

    [GeneratedRegex("""^"[^"]+"((?<gap>[ \t,;])"[^"]+")*$""", RegexOptions.ExplicitCapture)]
    private static partial Regex QuotedNames();
}
