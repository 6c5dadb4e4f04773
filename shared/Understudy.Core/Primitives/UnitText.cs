using System.Text;
using System.Text.RegularExpressions;

namespace Understudy.Primitives;

/// <summary>Reads the numbers of a column that has one sign or unit beside each: $1,200, 45% or 3.5 kg.</summary>
internal sealed partial class UnitText(string unit)
{
    private const int LongestCell = 64;

    private readonly byte[] utf8 = Encoding.UTF8.GetBytes(unit);

    /// <summary>Where these stand before an amount, a comma in it parts the thousands.</summary>
    private readonly bool impliesPoint = unit is "$" or "£" or "¥" or "₹";

    public string Unit => unit;

    /// <summary>The unit of a cell, if it looks like a number with one.</summary>
    public static UnitText? Of(ReadOnlySpan<byte> cell) =>
        cell.Length <= LongestCell && Shape().Match(Encoding.UTF8.GetString(cell).Trim()) is { Success: true } match
            ? new(match.Groups["unit"].Value)
            : null;

    /// <summary>The same if it is one of money or per cent. Units of letters come in sizes, as g and kg do.</summary>
    public static UnitText? SignOf(ReadOnlySpan<byte> cell) =>
        Of(cell) is { } sign && !char.IsLetter(sign.Unit[^1]) ? sign : null;

    /// <summary>A cell with another unit is a text.</summary>
    public Reading Read(ReadOnlySpan<byte> cell, DecimalMark mark, out double number)
    {
        number = 0;
        var at = cell.IndexOf(utf8);
        if (at < 0 || cell.Length > LongestCell)
        {
            return Reading.Text;
        }

        var before = cell[..at].Trim((byte)' ');
        var after = cell[(at + utf8.Length)..].Trim((byte)' ');
        if (HasDigit(before) == HasDigit(after))
        {
            return Reading.Text;
        }

        var isOpen = mark is DecimalMark.Unknown or DecimalMark.LikelyPoint;
        mark = isOpen && impliesPoint && HasDigit(after) && !HasDecimalComma(after) ? DecimalMark.Point : mark;
        return Numerals.Read([.. before, .. after], mark, out number);
    }

    private static bool HasDigit(ReadOnlySpan<byte> text) => text.ContainsAnyInRange((byte)'0', (byte)'9');

    private static bool HasDecimalComma(ReadOnlySpan<byte> text) => text is [.., (byte)',', _, _];

    // Letters before a number make a code, such as A12 or Shop 3.
    [GeneratedRegex(
        @"^[-(]?(?<unit>\p{Lu}{0,2}\p{Sc})\s?-?\d[\d.,\s]*\)?$"
            + @"|^-?\d[\d.,\s]*?\s?(?<unit>[%\p{Sc}]|[°\p{L}][\p{L}/²³]{0,6})$"
    )]
    private static partial Regex Shape();
}
