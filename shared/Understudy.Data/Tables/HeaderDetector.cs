using System.Text;
using Understudy.Data.Numbers;
using Understudy.Primitives;

namespace Understudy.Data.Tables;

internal enum HeaderVerdict
{
    Data,

    /// <summary>Nothing speaks against a header, but nothing proves one.</summary>
    Plausible,

    /// <summary>Plain names stand over sentences, or over codes and dates.</summary>
    Likely,

    /// <summary>Years or 0, 1, 2, … stand over columns of other numbers.</summary>
    Numbered,

    /// <summary>Names stand over numbers.</summary>
    Certain,
}

/// <summary>Tells whether a row names the columns of the rows below it.</summary>
internal static class HeaderDetector
{
    private const int SampleColumns = 100;
    private const int LongestName = 80;
    private const int MostWordsInName = 6;

    public static HeaderVerdict Judge(Record head, IReadOnlyList<Record> body)
    {
        int[] named =
        [
            .. Enumerable.Range(0, Math.Min(head.Count, SampleColumns)).Where(column => !Cell.IsBlank(head[column])),
        ];
        int[] numbers = [.. named.Where(column => IsNumeric(head[column]))];
        var namesOverNumbers = named.Count(column =>
            !IsNumeric(head[column]) && !NumberText.IsGap(head[column]) && HoldsNumbers(body, column)
        );
        if (numbers.Length == 0)
        {
            // Only the first column of a header, a data frame's index, goes without a name.
            var hasGapOverNumbers = Enumerable
                .Range(0, Math.Min(head.Count, SampleColumns))
                .Any(column => (column > 0 || !Cell.IsBlank(head[0])) && HoldsNumbers(body, column));
            return namesOverNumbers > 0 ? HeaderVerdict.Certain
                : hasGapOverNumbers || named.Any(column => IsLikeItsColumn(head, body, column)) ? HeaderVerdict.Data
                : named.Any(column => IsUnlikeItsColumn(head, body, column)) ? HeaderVerdict.Likely
                : HeaderVerdict.Plausible;
        }

        var wholes = Wholes(head, numbers);
        if (wholes is not null && (AreYears(wholes, numbers, body) || IsSeries(wholes, numbers, body)))
        {
            return namesOverNumbers > 0 ? HeaderVerdict.Certain : HeaderVerdict.Numbered;
        }

        // Otherwise a lone text among numbers is a faulty cell, to be refused where it is read.
        return namesOverNumbers > numbers.Length ? HeaderVerdict.Certain : HeaderVerdict.Data;
    }

    private static bool IsNumeric(ReadOnlySpan<byte> cell) =>
        NumberText.IsNumber(cell) || VectorText.Read(cell, []) == Reading.Number;

    private static bool HoldsNumbers(IReadOnlyList<Record> body, int column)
    {
        var numbers = body.Count(record => IsNumeric(record[column]));
        return numbers > 0 && 2 * numbers >= body.Count(record => !NumberText.IsGap(record[column]));
    }

    private static int[]? Wholes(Record record, int[] columns)
    {
        var wholes = Array.ConvertAll(columns, column =>
            int.TryParse(Cell.Utf8(record[column]), out var whole) ? whole : -1
        );
        return wholes.Contains(-1) ? null : wholes;
    }

    private static bool AreYears(int[] wholes, int[] columns, IReadOnlyList<Record> body)
    {
        static bool NearYears(Record record, int column) => Wholes(record, [column]) is [>= 1000 and <= 3000];

        return wholes.Length > 1
            && wholes.All(whole => whole is >= 1800 and <= 2200)
            && wholes.Distinct().Count() == wholes.Length
            && body.Count > 0
            && (
                IsSeries(wholes, columns, body) || !body.Any(record => columns.Any(column => NearYears(record, column)))
            );
    }

    /// <summary>Whether the numbers count up by one, and the rows below are plainly of another kind.</summary>
    private static bool IsSeries(int[] wholes, int[] columns, IReadOnlyList<Record> body)
    {
        static bool CountsUp(int[]? series) =>
            series is { Length: > 1 } && series.Zip(series.Skip(1)).All(pair => pair.Second == pair.First + 1);

        var below = body.Select(record => Wholes(record, columns)).ToList();
        var isLong = wholes.Length >= 6;
        var startsAsNames = wholes[0] == 0 || wholes[0] >= 1800;
        return CountsUp(wholes)
            && below.Count > 0
            && (
                isLong
                    ? !below.Any(CountsUp)
                    : startsAsNames && below.Count > 2 && columns.All(column => HoldsFractions(body, column))
            );
    }

    private static bool HoldsFractions(IReadOnlyList<Record> body, int column) =>
        body.All(record => Wholes(record, [column]) is null && record[column].ContainsAny(".,"u8));

    /// <summary>
    /// A sentence, a value that comes again below, or a code or date of the same shape as those below.
    /// </summary>
    public static bool IsLikeItsColumn(Record head, IReadOnlyList<Record> body, int column)
    {
        var text = head.Text(column);
        var isSentence =
            text.Length > LongestName
            || text.Count(' ') >= MostWordsInName
            || (text.Count(' ') >= 2 && text[^1] is '.' or '!');
        var isPhrase = head.Count == 1 && text.Count(' ') >= 2;
        var shape = Shape(text);
        return isSentence
            || isPhrase
            || body.Any(record => record[column].SequenceEqual(head[column]) && !record.Bytes.SequenceEqual(head.Bytes))
            || (shape.Contains('9') && 2 * body.Count(record => Shape(record.Text(column)) == shape) > body.Count);
    }

    public static bool IsUnlikeItsColumn(Record head, IReadOnlyList<Record> body, int column) =>
        body.Count > 1
        && !head[column].ContainsAnyInRange((byte)'0', (byte)'9')
        && head[column].Count((byte)' ') <= 1
        && body.All(record =>
            record[column].ContainsAnyInRange((byte)'0', (byte)'9') || record[column].Count((byte)' ') >= 3
        );

    /// <summary>"AB-12" and "x-7" both have the shape "a-9".</summary>
    public static string Shape(string text)
    {
        var shape = new StringBuilder();
        foreach (
            var kind in text.Take(LongestName)
                .Select(letter =>
                    char.IsDigit(letter) ? '9'
                    : char.IsLetter(letter) ? 'a'
                    : letter
                )
        )
        {
            if (shape.Length == 0 || shape[^1] != kind)
            {
                shape.Append(kind);
            }
        }

        return shape.ToString();
    }
}
