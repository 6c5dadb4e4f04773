using System.Globalization;
using System.Text;

namespace Understudy.Primitives;

/// <summary>How a column writes its fractions. The values are stored.</summary>
internal enum DecimalMark : byte
{
    /// <summary>Nothing in the file tells, so both 1.234 and 1,234 are refused.</summary>
    Unknown,
    Point,
    Comma,

    /// <summary>Nothing in the file tells, but its kind suggests a point: 1.234 is read, and 1,234 refused.</summary>
    LikelyPoint,
}

internal enum Reading
{
    Number,

    /// <summary>Empty, NA or not finite.</summary>
    Gap,

    /// <summary>A number whose value depends on the decimal mark.</summary>
    Ambiguous,
    Text,
}

/// <summary>
/// Reads numbers as people and spreadsheets write them, whatever the machine's locale: for the readers of files and for
/// conditions alike.
/// </summary>
internal static class Numerals
{
    private const int Longest = 400;
    private const int ExactDigits = 15;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly string[] Gaps =
    [
        "na",
        "n/a",
        "n.a.",
        "<na>",
        "nan",
        "null",
        "none",
        "inf",
        "infinity",
        "∞",
        "#n/a",
        "#div/0!",
        "#num!",
        "#value!",
        "#ref!",
        "#name?",
        "#null!",
    ];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static Reading Read(ReadOnlySpan<byte> cell, DecimalMark mark, out double number)
    {
        var markLetter = mark switch
        {
            DecimalMark.Comma => ',',
            DecimalMark.Unknown => -1,
            _ => '.',
        };
        if (TryShort(cell, markLetter, out number))
        {
            return Reading.Number;
        }

        if (
            mark is DecimalMark.Point or DecimalMark.LikelyPoint
            && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out number)
        )
        {
            return double.IsFinite(number) ? Reading.Number : Reading.Gap;
        }

        cell = cell.Trim(" \t\r\n\0"u8);
        return cell.IsEmpty ? Reading.Gap
            : cell.Length > Longest ? Reading.Text
            : ReadStyled(Tidy(cell), mark, out number);
    }

    /// <summary>
    /// Most cells: up to 15 digits and a mark. Digits and power of ten are exact, so their quotient is correctly
    /// rounded.
    /// </summary>
    private static bool TryShort(ReadOnlySpan<byte> cell, int mark, out double number)
    {
        var whole = 0L;
        var digits = 0;
        var beforeMark = -1;
        var negative = cell is [(byte)'-', ..];
        number = 0;
        foreach (var letter in negative ? cell[1..] : cell)
        {
            if (char.IsAsciiDigit((char)letter) && digits++ < ExactDigits)
            {
                whole = (10 * whole) + letter - '0';
            }
            else if (letter == mark && beforeMark < 0)
            {
                beforeMark = digits;
            }
            else
            {
                return false;
            }
        }

        number = (negative ? -whole : whole) / PowersOfTen[beforeMark < 0 ? 0 : digits - beforeMark];
        return digits > 0;
    }

    /// <summary>Makes full-width digits, typographic spaces and every way of writing a minus plain.</summary>
    private static string Tidy(ReadOnlySpan<byte> cell)
    {
        var text = Encoding.UTF8.GetString(cell);
        if (!Ascii.IsValid(cell))
        {
            text = string.Concat(
                    text.Select(letter =>
                        letter switch
                        {
                            >= '\uFF01' and <= '\uFF5E' => (char)(letter - '\uFF01' + '!'),
                            '\u2212' or '\u2013' => '-',
                            '\u2019' => '\'',
                            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
                        }
                    )
                )
                .Trim();
        }

        return text switch
        {
            ['(', .. var inner, ')'] => "-" + inner,
            [>= '0' and <= '9', .., '-'] => "-" + text[..^1],
            _ => text,
        };
    }

    private static Reading ReadStyled(string text, DecimalMark mark, out double number)
    {
        number = 0;
        if (text.Length == 0 || Gaps.Contains(text.TrimStart('+', '-'), StringComparer.OrdinalIgnoreCase))
        {
            return Reading.Gap;
        }

        var byPoint = WithMark(text, '.');
        var byComma = WithMark(text, ',');
        var read = mark switch
        {
            DecimalMark.Comma => byComma,
            DecimalMark.Unknown => byPoint ?? byComma,
            _ => byPoint,
        };
        var inDoubt = mark == DecimalMark.Unknown || (mark == DecimalMark.LikelyPoint && text.Contains(','));
        number = read ?? 0;
        return read is null ? Reading.Text
            : !double.IsFinite(number) ? Reading.Gap
            : inDoubt && byPoint is not null && byComma is not null && byPoint != byComma ? Reading.Ambiguous
            : Reading.Number;
    }

    private static double? WithMark(string text, char mark)
    {
        var start = text[0] is '-' or '+' ? 1 : 0;
        var end = text.IndexOfAny([mark, 'e', 'E'], start) is >= 0 and var found ? found : text.Length;
        var whole = text[start..end];
        var rest = text[end..];
        if (rest.Contains(mark == '.' ? ',' : '.') || WithoutThousands(whole) is not { } digits)
        {
            return null;
        }

        return double.TryParse(
            text[..start] + digits + rest.Replace(mark, '.'),
            Plain,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;
    }

    /// <summary>Null unless the digits are ungrouped, or grouped in threes, or in the Indian way (12,34,567).</summary>
    private static string? WithoutThousands(string whole)
    {
        var first = whole.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return whole;
        }

        if (first is 0 or > 3 || whole[0] == '0' || whole[first] is not (',' or '.' or ' ' or '\''))
        {
            return null;
        }

        var groups = whole.Split(whole[first]);
        var inner = groups[1..^1];
        var regular =
            inner.All(group => group.Length == 3)
            || (whole[first] == ',' && first <= 2 && inner.All(group => group.Length == 2));
        return regular && groups[^1].Length == 3 && groups.All(group => group.All(char.IsAsciiDigit))
            ? string.Concat(groups)
            : null;
    }
}
