using System.Globalization;
using System.Text.RegularExpressions;
using Understudy.Data.Binding;
using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>Weka's ARFF: a line declares each column, and rows follow in full or as their non-zero cells.</summary>
internal static partial class ArffFormat
{
    /// <summary>Comments and lists of values may be longer than the sample, so the ending counts too.</summary>
    public static bool Detect(string sample, ReadContext context) =>
        context.Input is { Skip: null, Separator: null, Header: null }
        && !MeansPlainReading(context)
        && (
            (context.Extension == "arff" && sample.AsSpan().TrimStart() is ['%' or '@', ..])
            || (
                sample.Contains("@relation", StringComparison.OrdinalIgnoreCase)
                && DialectDetector.Sample(sample, 0, Dialect.WholeLines, most: 1) is [var first]
                && Declares(first.Text(0), "@relation")
            )
        );

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        using var lines = TableReader
            .Within(DelimitedRecords.Read(text, Dialect.WholeLines), context.Input)
            .Where(line => line[0] is not [(byte)'%', ..])
            .GetEnumerator();
        var attributes = Attributes(lines);
        var columns = ColumnNames.Distinct(attributes.Select(attribute => attribute.Name), context.Report);
        context.Report.Separator = ',';
        foreach (var batch in RowBatch.Of(Rows(lines, attributes), () => columns, context.LaterBlockBytes))
        {
            yield return batch;
        }
    }

    /// <summary>Whether a strict recipe names columns that the file has as any other text.</summary>
    private static bool MeansPlainReading(ReadContext context) =>
        !context.IsLenient && (context.NamesOnlyNumbers || context.NamedColumns.Any(name => name is ['@' or '%', ..]));

    private static bool Declares(string line, string keyword) =>
        line.TrimStart().StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    private static List<Attribute> Attributes(IEnumerator<Record> lines)
    {
        var attributes = new List<Attribute>();
        while (lines.MoveNext())
        {
            var line = lines.Current.Text(0);
            if (Declares(line, "@data") && attributes.Count > 0)
            {
                return attributes;
            }

            if (Declares(line, "@attribute"))
            {
                attributes.Add(AttributeIn(line, lines.Current.Line));
                ReadLimits.CheckColumns(attributes.Count);
            }
        }

        throw new InvalidInputException("It lacks ARFF's lines @attribute, and @data below them.");
    }

    private static Attribute AttributeIn(string line, long number)
    {
        var declared = Declaration().Match(line);
        var type = declared.Groups["type"].Value;
        if (!declared.Success || Declares(type, "relational"))
        {
            throw new InvalidInputException($"Line {number} does not declare a column of numbers, texts or dates.");
        }

        var zero = type is ['{', .. var values] ? ValuesIn(values).FirstOrDefault("") : "0";
        return new(Unquoted(declared.Groups["name"].Value), zero);
    }

    private static IEnumerable<Record> Rows(IEnumerator<Record> lines, List<Attribute> attributes)
    {
        var row = new Record();
        var fileBytes = 0L;
        var cellBytes = 0L;
        while (lines.MoveNext())
        {
            var number = lines.Current.Line;
            var line = lines.Current.Text(0).Trim();
            var cells = line is ['{', .. var pairs] ? FilledIn(ValuesIn(pairs), attributes, number) : ValuesIn(line);
            if (cells.Count != attributes.Count)
            {
                throw new InvalidInputException(
                    $"Line {number} has {cells.Count} values, but {attributes.Count} attributes are declared."
                );
            }

            fileBytes += line.Length;
            cellBytes += cells.Sum(cell => (long)cell.Length + sizeof(int));
            ReadLimits.CheckSpelledOut(fileBytes, cellBytes);
            row.Start(number);
            cells.ForEach(cell => row.Add(cell));
            yield return row;
        }
    }

    private static List<string> FilledIn(List<string> pairs, List<Attribute> attributes, long number)
    {
        var cells = attributes.ConvertAll(attribute => attribute.Zero);
        foreach (var (place, value) in pairs.Chunk(2).Select(pair => (pair[0], pair.ElementAtOrDefault(1))))
        {
            var isIndex = int.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out var column);
            if (!isIndex || column >= cells.Count || value is null)
            {
                throw new InvalidInputException($"Line {number} needs pairs of an attribute's index and a value.");
            }

            cells[column] = value;
        }

        return cells;
    }

    /// <summary>Those before a comment, a row's weight or a closing brace. A gap is an empty text.</summary>
    private static List<string> ValuesIn(string text)
    {
        var values = new List<string>();
        foreach (var match in Value().EnumerateMatches(text))
        {
            var value = text.Substring(match.Index, match.Length);
            if (value is "%" or "{" or "}")
            {
                break;
            }

            values.Add(value == "?" ? "" : Unquoted(value));
        }

        return values;
    }

    private static string Unquoted(string value) =>
        value is ['\'', .., '\''] or ['"', .., '"']
            ? Escape().Replace(value[1..^1], escape => escape.Value[1] is 'n' or 'r' or 't' ? " " : escape.Value[1..])
            : value;

    /// <summary>Commas and blanks alike part the values.</summary>
    [GeneratedRegex("""'(?>[^'\\]+|\\.)*'|"(?>[^"\\]+|\\.)*"|[%{}]|[^\s,{}]+""", RegexOptions.ExplicitCapture)]
    private static partial Regex Value();

    [GeneratedRegex(
        """^\s*@attribute\s+(?<name>(?>'(?>[^'\\]+|\\.)*'|"(?>[^"\\]+|\\.)*"|[^\s{]+))\s*(?<type>\S.*)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\\.")]
    private static partial Regex Escape();

    /// <param name="Zero">What a sparse row means by leaving it out: 0, or the first of its listed values.</param>
    private sealed record Attribute(string Name, string Zero);
}
