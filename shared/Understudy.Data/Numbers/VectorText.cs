using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>
/// Reads a cell that holds a vector: packed, or in brackets with commas or spaces, as JSON, Python and numpy print one.
/// </summary>
internal static class VectorText
{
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
