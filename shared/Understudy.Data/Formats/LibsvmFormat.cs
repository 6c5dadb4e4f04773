using System.Globalization;
using System.Text.RegularExpressions;
using Understudy.Data.Numbers;
using Understudy.Data.Tables;
using Understudy.Data.Text;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>The text of LIBSVM and SVMlight: a label and then <c>index:value</c> pairs a line.</summary>
internal static partial class LibsvmFormat
{
    /// <summary>Without an ending that tells, some line must have so many.</summary>
    private const int FewestPairs = 3;

    private static readonly Dialect Spaced = new(' ', Quotes: false);

    public static bool Detect(string sample, ReadContext context)
    {
        // A strict recipe that names only the first column means the lines as text.
        var meansText = !context.IsLenient && context.NamedColumns.Distinct().SequenceEqual(["1"]);
        if (meansText || context.Input is not { Separator: null, Header: null } || !sample.Contains(':'))
        {
            return false;
        }

        var lines = DialectDetector.Sample(sample, context.Input.Skip ?? 0, Spaced);
        var isNamed = context.Extension is "svm" or "libsvm" or "svmlight";
        return lines.TrueForAll(IsRow)
            && (isNamed || lines.Exists(line => PairsOf(line).Count() >= FewestPairs))
            && lines.Exists(line => PairsOf(line).Any(place => !Time().IsMatch(line.Text(place))));
    }

    /// <summary>The rows come with the last part, since any part may be the first to use an index.</summary>
    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        var rows = context.Libsvm;
        var lines = TableReader.Within(DelimitedRecords.Read(text, Spaced), context.Input);
        foreach (var line in lines.Where(line => !DialectDetector.IsComment(line)))
        {
            if (!line[0].Contains((byte)':') && !Labels().IsMatch(line.Text(0)))
            {
                throw new InvalidInputException($"Line {line.Line} does not start with a number as its label.");
            }

            foreach (var place in PairsOf(line))
            {
                if (!TryReadPair(line[place], out var index, out var value))
                {
                    throw new InvalidInputException($"Line {line.Line} needs index:value at place {place + 1}.");
                }

                rows.Add(index, value);
            }

            rows.EndRow();
        }

        if (!context.IsLastPart)
        {
            return [];
        }

        context.Report.Warn(
            "It was read as LIBSVM, without the label at the start of each line. "
                + "If it is not, set input.format (--format)."
        );
        return rows.ToMatrix().Batches(context);
    }

    /// <summary>The indexes rise, which those of scores, ports or verses need not.</summary>
    private static bool IsRow(Record line)
    {
        var last = -1;
        foreach (var place in PairsOf(line))
        {
            if (!TryReadPair(line[place], out var index, out _) || index <= last)
            {
                return false;
            }

            last = index;
        }

        return Labels().IsMatch(line.Text(0));
    }

    /// <summary>The places between the label, with any query's id, and a comment.</summary>
    private static IEnumerable<int> PairsOf(Record line)
    {
        var first =
            line[0].Contains((byte)':') ? 0
            : line[1].StartsWith("qid:"u8) ? 2
            : 1;
        return Enumerable.Range(first, line.Count - first).TakeWhile(place => line[place] is not [(byte)'#', ..]);
    }

    private static bool TryReadPair(ReadOnlySpan<byte> pair, out int index, out double value)
    {
        var colon = pair.IndexOf((byte)':');
        var reading = NumberText.Read(pair[(colon + 1)..], DecimalMark.Point, out var number);
        value = reading == Reading.Number ? number : double.NaN;
        return int.TryParse(pair[..Math.Max(0, colon)], NumberStyles.None, CultureInfo.InvariantCulture, out index)
            && colon < pair.Length - 1
            && reading != Reading.Text;
    }

    [GeneratedRegex(@"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(,\d+)*$")]
    private static partial Regex Labels();

    /// <summary>A number and then times of day or lap times make a timetable.</summary>
    [GeneratedRegex(@"^\d\d?:[0-5]\d(\.\d+)?$")]
    private static partial Regex Time();
}
