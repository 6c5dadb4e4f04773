using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>Reads the number in a <see cref="Cell"/>, whose tag may settle what its text leaves open.</summary>
internal static class NumberText
{
    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell) =>
        Read(cell, DecimalMark.Unknown, out _) is Reading.Number or Reading.Ambiguous;

    /// <summary>The number under either mark, for comparing cells before their mark is known. Else NaN.</summary>
    public static double ValueOf(ReadOnlySpan<byte> cell, DecimalMark mark = DecimalMark.Unknown) =>
        Read(cell, mark, out var number) is Reading.Number or Reading.Ambiguous ? number : double.NaN;

    public static bool IsGap(ReadOnlySpan<byte> cell) => Read(cell, DecimalMark.Unknown, out _) == Reading.Gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Reading Read(ReadOnlySpan<byte> cell, DecimalMark mark, out double number)
    {
        if (cell is [Cell.NumberTag, ..])
        {
            cell = cell[1..];
            mark = DecimalMark.Point;
        }
        else if (Cell.IsPackedVector(cell))
        {
            number = 0;
            return Reading.Text;
        }

        return Numerals.Read(cell, mark, out number);
    }
}
