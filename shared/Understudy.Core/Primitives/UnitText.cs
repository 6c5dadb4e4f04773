using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Understudy.Primitives;

/// <summary>Reads the numbers of a column that has one sign or unit beside each: $1,200, 45% or 3.5 kg.</summary>
internal sealed partial class UnitText(string unit)
{
    private const int LongestCell = 64;

    private readonly byte[] utf8 = Encoding.UTF8.GetBytes(unit);

    /// <summary>Beside these, a comma parts the thousands unless the column shows otherwise.</summary>
    private readonly bool impliesPoint = unit is "$" or "US$" or "£" or "¥" or "₹";

    public string Unit => unit;

    public bool IsMoney => char.GetUnicodeCategory(unit[^1]) == UnicodeCategory.CurrencySymbol;

    /// <summary>The unit of a cell, if it looks like a number with one.</summary>
    public static UnitText? Of(ReadOnlySpan<byte> cell) =>
        cell.Length <= LongestCell
        && HasDigit(cell)
        && cell.ContainsAnyExceptInRange((byte)',', (byte)'9')
        && Shape().Match(Encoding.UTF8.GetString(cell).Trim()) is { Success: true } match
            ? new(match.Groups["unit"].Value)
            : null;

    /// <summary>The same if it is one of money or per cent. Units of letters come in sizes, as g and kg do.</summary>
    public static UnitText? SignOf(ReadOnlySpan<byte> cell) =>
        Of(cell) is { } sign && (sign.IsMoney || sign.Unit == "%") ? sign : null;

    /// <summary>A cell with another unit is a text.</summary>
    public Reading Read(ReadOnlySpan<byte> cell, DecimalMark mark, out double number)
    {
        number = 0;
        var isOpen = mark is DecimalMark.Unknown or DecimalMark.LikelyPoint;
        return Bare(cell) is { } bare
            ? Numerals.Read(bare, isOpen && impliesPoint ? DecimalMark.Point : mark, out number)
            : Reading.Text;
    }

    /// <summary>The cell without the unit; null unless that stands before or after all its digits.</summary>
    public byte[]? Bare(ReadOnlySpan<byte> cell)
    {
        var at = cell.IndexOf(utf8);
        if (at < 0 || cell.Length > LongestCell)
        {
            return null;
        }

        var before = cell[..at].Trim((byte)' ');
        var after = cell[(at + utf8.Length)..].Trim((byte)' ');
        byte[] bare = [.. before, .. after];

        // Accounts write a dash for no money.
        return IsMoney && bare is [(byte)'-'] ? [(byte)'0']
            : HasDigit(before) != HasDigit(after) ? bare
            : null;
    }

    private static bool HasDigit(ReadOnlySpan<byte> text) => text.ContainsAnyInRange((byte)'0', (byte)'9');

    // Letters before a number make a code, such as A12 or Shop 3, and so does one capital right after it.
    [GeneratedRegex(
        @"^[-(]?(?<unit>\p{Lu}{0,2}\p{Sc})\s?-?\d[\d.,\s]*\)?$"
            + @"|^-?\d[\d.,\s]*?(\s|(?!\p{Lu}$))(?<unit>[%\p{Sc}]|[°\p{L}][\p{L}/²³]{0,6})$"
    )]
    private static partial Regex Shape();
}
