using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Primitives;

namespace Understudy.Data.Choosing;

/// <summary>Recognizes the distances between the rows: a square of numbers with zeros on its diagonal.</summary>
internal static class DistanceTable
{
    /// <summary>Smaller squares have zeros on their diagonal by chance.</summary>
    private const int Smallest = 3;

    private const int SampleRows = 200;

    /// <summary>The square's columns. One more to their left may number the rows.</summary>
    public static ColumnProfile[]? Find(RawBlock block, ColumnChoice columns)
    {
        ColumnProfile[] numbers = [.. columns.Free.Where(column => column.Kind == ColumnKind.Number)];
        return IsSquare(block, numbers) ? numbers
            : numbers is [{ Index: 0 }, .. var rest] && IsSquare(block, rest) ? rest
            : null;
    }

    private static bool IsSquare(RawBlock block, ColumnProfile[] columns)
    {
        // A full block is only the top of its table.
        var isTop = block.Count < columns.Length && block.Bytes >= ReadLimits.SmallBlockBytes;
        if (block.Count < Smallest || (block.Count != columns.Length && !isTop))
        {
            return false;
        }

        double At(int row, int place) =>
            NumberText.Read(block.Cells[row, columns[place].Index], block.Mark(columns[place].Index), out var number)
            == Reading.Number
                ? number
                : double.NaN;

        var corner = Enumerable.Range(0, Math.Min(block.Count, SampleRows)).ToList();
        var others = corner.SelectMany(row => corner.Where(place => place != row).Select(place => At(row, place)));

        // Rounding leaves traces on the diagonal of computed distances, and the links of a graph are mostly zeros.
        return corner.TrueForAll(row => Math.Abs(At(row, row)) <= NumberCheck.Trace)
            && others.ToList() is var cells
            && cells.TrueForAll(distance => distance >= -NumberCheck.Trace)
            && 4 * cells.Count(distance => distance > NumberCheck.Trace) > 3 * cells.Count
            && cells.Exists(distance => distance is not (0 or 1));
    }
}
