using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// A list of items a line, of any length. Each becomes one cell, a list as in JSON.
/// </summary>
internal static class Baskets
{
    private const int SampleLines = 500;
    private const int FewestLengths = 3;

    /// <summary>A table with some broken lines still has more lines than this of one length.</summary>
    private const double MostOfOneLength = 0.6;

    private static readonly JsonWriterOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The dialect that parts the items, or null if these are no baskets.</summary>
    /// <param name="found">The dialect that the text would have otherwise.</param>
    public static Dialect? Detect(string sample, Dialect found, ReadContext context)
    {
        if (!context.IsLenient || context.Input is { Header: true } or { Format: not null })
        {
            return null;
        }

        var separators = found.Separator is { } separator ? $"{separator}" : ",\t";
        return separators
            .Where(sample.Contains)
            .Select(between => (Dialect?)new Dialect(between))
            .FirstOrDefault(dialect =>
                AreBaskets(DialectDetector.Sample(sample, context.Input.Skip ?? 0, dialect!.Value, most: SampleLines))
            );
    }

    /// <param name="detected">Null if the recipe names the format.</param>
    public static IEnumerable<RowBatch> Read(TextSource text, Dialect? detected, ReadContext context)
    {
        var input = context.Input;
        var dialect = detected ?? new(input.Separator ?? CommonestSeparator(text.Sample));
        context.Report.Format = "baskets";
        context.Report.Separator = dialect.Separator;
        context.Report.Header = input.Header ?? false;
        if (detected is not null)
        {
            context.Report.Warn(
                "The lines differ in length, so each was read as one list of items. "
                    + "If it is a table, set input.format to csv (--format csv) to find the fault."
            );
        }

        var baskets = TableReader
            .Within(DelimitedRecords.Read(text, dialect), input)
            .SkipWhile(DialectDetector.IsComment)
            .Skip(input.Header == true ? 1 : 0);
        return RowBatch.Of(AsCells(baskets), () => ColumnNames.Numbered(1), context.LaterBlockBytes);
    }

    private static char CommonestSeparator(string sample) =>
        ",\t;|".Where(sample.Contains).DefaultIfEmpty(' ').MaxBy(separator => sample.AsSpan().Count(separator));

    private static IEnumerable<Record> AsCells(IEnumerable<Record> baskets)
    {
        var row = new Record();
        var list = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(list, Readable);
        foreach (var basket in baskets)
        {
            list.ResetWrittenCount();
            json.Reset();
            json.WriteStartArray();
            foreach (var item in basket.Texts().Where(item => item.Length > 0))
            {
                json.WriteStringValue(item);
            }

            json.WriteEndArray();
            json.Flush();
            row.Start(basket.Line);
            row.Add(list.WrittenSpan);
            yield return row;
        }
    }

    private static bool AreBaskets(List<Record> lines)
    {
        int[] lengths = [.. lines.CountBy(line => line.Count).Select(length => length.Value)];
        if (lengths.Length < FewestLengths || lengths.Max() > MostOfOneLength * lines.Count)
        {
            return false;
        }

        var baskets = lines.ConvertAll(line => line.Texts());
        var counts = baskets.SelectMany(items => items).CountBy(item => item).ToDictionary();
        var recurs = 2 * counts.Values.Where(count => count > 1).Sum() > counts.Values.Sum();
        var areSets =
            10 * baskets.Count(items => items.Contains("") || items.Distinct().Count() < items.Length) < lines.Count;

        // A table's first column keeps its values to itself, and its header is met nowhere else.
        var later = baskets.SelectMany(items => items.Skip(1)).ToHashSet();
        var changesPlaces = 4 * baskets.Count(items => later.Contains(items[0])) > lines.Count;
        var mayHaveHeader = baskets[0].All(item => counts[item] == 1);
        return recurs && areSets && changesPlaces && !mayHaveHeader && !lines.Exists(HasFraction);
    }

    private static bool HasFraction(Record line) =>
        Enumerable
            .Range(0, line.Count)
            .Any(place => line[place].ContainsAny(".,"u8) && NumberText.IsNumber(line[place]));
}
