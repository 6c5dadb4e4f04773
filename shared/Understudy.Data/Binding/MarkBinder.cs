using System.Runtime.InteropServices;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>Reads a table of 0s and 1s as sets: each row has the names of the columns that it marks.</summary>
internal static class MarkBinder
{
    private static readonly HashSet<string> Yes = new(["true", "yes", "x"], StringComparer.OrdinalIgnoreCase);
    private static readonly HashSet<string> No = new(["false", "no"], StringComparer.OrdinalIgnoreCase);

    public static SetColumn Bind(RawBlock block, int[] columns)
    {
        var labels = columns.ToDictionary(column => column, column => Hashing.Key(block.Columns[column]));
        var sets = new Ragged<ulong>.Builder();
        var marked = new List<ulong>();
        for (var row = 0; row < block.Count; row++)
        {
            var stored = block.Cells is SparseCells sparse
                ? sparse.Row(row).ToArray().Select(entry => entry.Place).Where(labels.ContainsKey)
                : columns;
            marked.Clear();
            marked.AddRange(stored.Where(column => IsMarked(block, row, column)).Select(column => labels[column]));
            sets.Add(SetColumn.AsSet(CollectionsMarshal.AsSpan(marked)));
        }

        return new(sets.Build());
    }

    /// <summary>A gap marks nothing.</summary>
    private static bool IsMarked(RawBlock block, int row, int column)
    {
        var number = block.NumberAt(row, column);
        if (number >= 0 || (double.IsNaN(number) && !GapMarks.IsText(block.Cells[row, column])))
        {
            return number > 0;
        }

        var text = Cell.Text(Cell.Trim(block.Cells[row, column]));
        return Yes.Contains(text) || No.Contains(text)
            ? Yes.Contains(text)
            : throw block.Invalid(
                row,
                column,
                "is no mark such as 0, 1 or true. For labels or words, name one 'column' (--column)"
            );
    }
}
