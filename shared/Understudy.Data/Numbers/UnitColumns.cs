using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>Finds the sign or unit that stands beside a column's numbers.</summary>
internal static class UnitColumns
{
    /// <summary>Zeros and marks of gaps may come before the first cell that shows it.</summary>
    private const int FirstCells = 16;

    /// <summary>That of its first cells, which the others may belie.</summary>
    public static UnitText? Apparent(Cells cells, int column, IEnumerable<int> rows) =>
        rows.Where(row => !Cell.IsBlank(cells[row, column]))
            .Take(FirstCells)
            .Select(row => UnitText.Of(cells[row, column]))
            .FirstOrDefault(unit => unit is not null);

    /// <summary>
    /// One that all these rows have, but for gaps and zeros: beside 45%, a plain 0.3 may mean 30. Only the sign of
    /// money may be left out.
    /// </summary>
    public static UnitText? Shared(RawBlock block, int column, int[] rows, GapMarks marks)
    {
        if (Apparent(block.Cells, column, rows) is not { } unit)
        {
            return null;
        }

        bool NeedsNone(int row) =>
            marks.Has(block.Cells[row, column])
            || NumberText.Read(block.Cells[row, column], block.Mark(column), out var number) switch
            {
                Reading.Gap => true,
                Reading.Number => unit.IsMoney || number == 0 || marks.Has(number),
                _ => false,
            };

        return
            Array.FindAll(rows, row => !NeedsNone(row)) is { Length: > 1 } others
            && others.All(row => unit.Read(block.Cells[row, column], block.Mark(column), out _) == Reading.Number)
            ? unit
            : null;
    }
}
