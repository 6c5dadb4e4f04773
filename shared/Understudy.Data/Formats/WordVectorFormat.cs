using System.Globalization;
using System.Runtime.InteropServices;
using Understudy.Data.Numbers;
using Understudy.Data.Text;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>
/// The text files of word2vec, fastText and GloVe: a word and its numbers a line, between spaces and never quoted. All
/// but GloVe's start with the count of words and the vectors' length.
/// </summary>
internal static class WordVectorFormat
{
    public const string Word = "word";
    public const string Vector = "vector";

    /// <summary>Without a count line or a telling name, shorter vectors are more likely points in space.</summary>
    private const int LeastPlainLength = 4;

    private static readonly Dialect Spaced = new(' ', Quotes: false);

    public static bool Detect(string sample, ReadContext context)
    {
        var isLaidOut = context.Input is not { Skip: null, Separator: null, Header: null };
        if (isLaidOut || context.NamedColumns.Any(name => name is not (Word or Vector)))
        {
            return false;
        }

        var lines = DialectDetector.Sample(sample, 0, Spaced, withComments: true);
        var counted = lines.Count > 1 ? CountsIn(lines[0], lines[1]) : null;
        lines = lines[(counted is null ? 0 : 1)..];
        if (lines.Count == 0 || (counted is null && lines.TrueForAll(line => NumberText.IsNumber(line[0]))))
        {
            return false;
        }

        var length = lines[0].Count - 1;
        var isAnnounced =
            counted is not null
            || context.Extension == "vec"
            || context.Report.Name.Contains("glove", StringComparison.OrdinalIgnoreCase);
        var isLikely = length >= LeastPlainLength && !sample.Contains('\t') && AreLikeEmbeddings(lines);
        var numbers = new List<double>();
        return length > 1
            && (isAnnounced || isLikely)
            && lines.Exists(line => line.Bytes[line[0].Length..].Contains((byte)'.'))
            && lines.Take(3).All(line => TryReadVector(line, length, numbers));
    }

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context) =>
        RowBatch.Of(Records(text, context), () => [Word, Vector], context.LaterBlockBytes);

    /// <summary>Each word once, and negative fractions in most places, which measurements seldom are.</summary>
    private static bool AreLikeEmbeddings(List<Record> lines)
    {
        var length = lines[0].Count - 1;
        var signed = Enumerable
            .Range(1, length)
            .Count(place => lines.Exists(line => line[place] is [(byte)'-', ..] && line[place].Contains((byte)'.')));
        return 2 * signed > length && lines.DistinctBy(line => line.Text(0)).Count() == lines.Count;
    }

    private static IEnumerable<Record> Records(TextSource text, ReadContext context)
    {
        var skip = context.Input.Skip ?? 0;
        var first = DialectDetector.Sample(text.Sample, skip, Spaced, withComments: true);
        var counted = first.Count > 1 ? CountsIn(first[0], first[1]) : null;
        var lines = DelimitedRecords.Read(text, Spaced).Where(line => line.Line > skip && line.Extent > 0);
        var record = new Record();
        var numbers = new List<double>();
        var length = 0;
        var words = 0L;
        foreach (var line in lines.Skip(counted is null ? 0 : 1))
        {
            length = words++ == 0 ? Math.Max(1, line.Count - 1) : length;
            if (!TryReadVector(line, length, numbers))
            {
                throw new InvalidInputException($"Line {line.Line} is not a word and {length} numbers.");
            }

            // A few of GloVe's words hold spaces, and fastText has a word that is one.
            record.Start(line.Line);
            record.Add(string.Join(' ', Enumerable.Range(0, line.Count - length).Select(line.Text)));
            record.Add(Cell.DoublesTag, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers)));
            yield return record;
        }

        if (counted is { } announced && announced != words)
        {
            context.Report.Warn($"Its first line announces {announced} words, and {words} follow.");
        }
    }

    /// <summary>
    /// The count of words, if this is the line that gives it and the length of the next line's vector.
    /// </summary>
    private static long? CountsIn(Record line, Record next) =>
        line.Count == 2
        && long.TryParse(line[0], NumberStyles.None, CultureInfo.InvariantCulture, out var words)
        && int.TryParse(line[1], NumberStyles.None, CultureInfo.InvariantCulture, out var length)
        && length == next.Count - 1
            ? words
            : null;

    private static bool TryReadVector(Record line, int length, List<double> numbers)
    {
        numbers.Clear();
        for (var place = line.Count - length; place >= 0 && place < line.Count; place++)
        {
            var reading = NumberText.Read(line[place], DecimalMark.Point, out var number);
            if (reading == Reading.Text)
            {
                return false;
            }

            numbers.Add(reading == Reading.Number ? number : double.NaN);
        }

        // A line that lacks a number must not pass its word off as one.
        return line.Count > length || (line.Count == length && !long.TryParse(line[0], out _));
    }
}
