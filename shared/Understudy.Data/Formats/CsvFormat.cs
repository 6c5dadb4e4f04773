using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>Tables with any separator, and plain text as a table of one column.</summary>
internal static class CsvFormat
{
    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        var input = context.Input;
        var namedAsTable =
            input.Format is not null
            || context.Extension is "csv" or "tsv"
            || context.NamedColumns.Distinct().Skip(1).Any();
        var announced = Announced(text.Sample);
        var given = input.Separator ?? announced;
        var dialect = given is null
            ? DialectDetector.Of(text.Sample, input.Skip ?? 0, namedAsTable)
            : DialectDetector.With(given.Value, text.Sample, input.Skip ?? 0);
        var mayBeUneven = announced is null && !IsEven(text.Sample, input.Skip ?? 0, dialect);
        if (mayBeUneven && RFrame.Detect(text.Sample, dialect, context) is { } frame)
        {
            return frame.Read(text, context);
        }

        if (mayBeUneven && Baskets.Detect(text.Sample, dialect, context) is { } itemDialect)
        {
            return Baskets.Read(text, itemDialect, context);
        }

        context.Report.Separator = dialect.Separator;
        var records = DelimitedRecords.Read(text, dialect);
        return TableReader.Read(announced is null ? records : records.Skip(1), context);
    }

    /// <summary>Whether the first lines make a plain table. Stray quotes may belong to cells between spaces.</summary>
    private static bool IsEven(string sample, int skip, Dialect dialect) =>
        dialect.Separator is not (null or ' ')
        && DialectDetector.Sample(sample, skip, dialect) is var lines
        && lines.TrueForAll(line => line.Count == lines[0].Count && !line.Bytes.Contains((byte)'"'));

    /// <summary>Excel's first line, <c>sep=;</c>.</summary>
    private static char? Announced(ReadOnlySpan<char> sample) =>
        sample.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, '\r' or '\n' or '"', ..]
            ? separator
            : null;
}
