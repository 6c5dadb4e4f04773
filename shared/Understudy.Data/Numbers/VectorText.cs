using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>
/// Reads a cell that holds a vector: packed, or in brackets with commas or spaces, as JSON, Python and numpy print one.
/// </summary>
internal static class VectorText
{
    private static ReadOnlySpan<byte> Point => "POINT"u8;

    public static bool LooksLikeList(ReadOnlySpan<byte> cell) =>
        Cell.IsPackedVector(cell) || Cell.Trim(cell) is [(byte)'[', .., (byte)']'];

    /// <summary>
    /// Replaces the contents of <paramref name="numbers"/>. One gap in the vector, or no number at all, makes it a gap.
    /// </summary>
    public static Reading Read(ReadOnlySpan<byte> cell, List<double> numbers)
    {
        numbers.Clear();
        if (cell is [Cell.DoublesTag, ..])
        {
            numbers.AddRange(MemoryMarshal.Cast<byte, double>(cell[1..]));
        }
        else if (cell is [Cell.FloatsTag, ..])
        {
            foreach (var number in MemoryMarshal.Cast<byte, float>(cell[1..]))
            {
                numbers.Add(number);
            }
        }
        else if (!LooksLikeList(cell) || !TryReadList(Cell.Trim(Cell.Trim(cell)[1..^1]), numbers))
        {
            return Reading.Text;
        }

        return numbers.Count > 0 && numbers.TrueForAll(double.IsFinite) ? Reading.Number : Reading.Gap;
    }

    /// <summary>
    /// The same for two or more fractions in round or curly brackets or in none, as databases and portals write them.
    /// A <c>POINT (x y)</c> gives y first, which is the latitude.
    /// </summary>
    public static bool TryReadLoose(ReadOnlySpan<byte> cell, List<double> numbers)
    {
        var isPoint = IsPoint(cell);
        var list = Cell.Trim(Cell.Trim(cell)[(isPoint ? Point.Length : 0)..]);
        list = list is [(byte)'(', .., (byte)')'] or [(byte)'{', .., (byte)'}'] ? Cell.Trim(list[1..^1]) : list;
        numbers.Clear();
        if (list is not [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..] || !TryReadList(list, numbers))
        {
            return false;
        }

        if (isPoint)
        {
            numbers.Reverse();
        }

        // Without its points, 1,234 or 1 234.5 is one number.
        return numbers.TrueForAll(double.IsFinite)
            && (isPoint ? numbers.Count == 2 : numbers.Count > 1 && 2 * list.Count((byte)'.') > numbers.Count);
    }

    /// <summary>For a cell that is known to be meant as a vector: with square brackets or without.</summary>
    public static Reading ReadAny(ReadOnlySpan<byte> cell, List<double> numbers) =>
        LooksLikeList(cell) ? Read(cell, numbers)
        : TryReadLoose(cell, numbers) ? Reading.Number
        : Reading.Text;

    public static bool IsPoint(ReadOnlySpan<byte> cell) => Cell.Trim(cell).StartsWith(Point);

    private static bool TryReadList(ReadOnlySpan<byte> list, List<double> numbers)
    {
        var hasCommas = list.Contains((byte)',');
        foreach (var range in list.SplitAny(hasCommas ? ","u8 : " \t\r\n"u8))
        {
            var item = Cell.Trim(list[range]);
            if (item.IsEmpty && (!hasCommas || range.End.Value == list.Length))
            {
                continue;
            }

            // A quoted number with a comma in it has been cut in two, and each half fails here on its lone quote.
            var reading = NumberText.Read(
                item is [(byte)'"', .. var quoted, (byte)'"'] ? quoted : item,
                DecimalMark.Point,
                out var number
            );
            if (reading == Reading.Text)
            {
                return false;
            }

            numbers.Add(reading == Reading.Number ? number : double.NaN);
        }

        return true;
    }
}
