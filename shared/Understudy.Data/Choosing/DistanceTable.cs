using Understudy.Data.Binding;
using Understudy.Data.Numbers;

namespace Understudy.Data.Choosing;

/// <summary>Recognizes the distances between the rows: a square of numbers with zeros on its diagonal.</summary>
internal static class DistanceTable
{
    /// <summary>Smaller squares have zeros on their diagonal by chance.</summary>
    private const int Smallest = 3;

    private const int SampleRows = 200;

    /// <summary>In smaller squares the diagonal holds the greatest cells by chance.</summary>
    private const int SmallestOfSimilarities = 4;

    /// <summary>The square's columns. One more to their left may number the rows.</summary>
    public static ColumnProfile[]? Find(RawBlock block, ColumnChoice columns)
    {
        ColumnProfile[] numbers = [.. columns.Free.Where(column => column.Kind == ColumnKind.Number)];
        return HoldsDistances(block, numbers) ? numbers
            : numbers is [{ Index: 0 }, .. var rest] && HoldsDistances(block, rest) ? rest
            : InOrderOfLabels(block, columns, numbers).Any(ordered => HoldsDistances(block, ordered)) ? numbers
            : null;
    }

    /// <summary>Whether the columns make a square with each row's greatest cell on the diagonal.</summary>
    public static bool HoldsSimilarities(RawBlock block, ColumnProfile[] columns) =>
        CornerOf(block, columns) is { Length: >= SmallestOfSimilarities } corner
        && corner.Index().All(row => row.Item[row.Index] == row.Item.Max() && row.Item[row.Index] > row.Item.Average());

    /// <summary>
    /// Whether the columns are named by the rows' ids. Depots and zones may each be numbered from 1, so among numbers
    /// the diagonal must be zero too.
    /// </summary>
    public static bool IsLabelled(RawBlock block, int idColumn, int[] columns)
    {
        if (block.Cells is not TextCells || columns.Length < Math.Max(2, block.Count))
        {
            return false;
        }

        var byName = columns.DistinctBy(column => block.Columns[column]).ToDictionary(column => block.Columns[column]);
        bool HasItsColumn(int row) =>
            byName.TryGetValue(Cell.Text(block.Cells[row, idColumn]), out var own)
            && (!NumberText.IsNumber(block.Cells[row, idColumn]) || !(block.NumberAt(row, own) > NumberCheck.Trace));
        return Enumerable.Range(0, block.Count).All(HasItsColumn);
    }

    /// <summary>For each column of texts that names all of them, the columns in the order of the rows.</summary>
    private static IEnumerable<ColumnProfile[]> InOrderOfLabels(
        RawBlock block,
        ColumnChoice columns,
        ColumnProfile[] numbers
    )
    {
        var byName = numbers.ToLookup(column => column.Name);
        return columns
            .All.Where(labels => labels.Kind == ColumnKind.Text && block.Count == numbers.Length)
            .Select(labels => labels.Texts.SelectMany(label => byName[label]).ToArray());
    }

    private static bool HoldsDistances(RawBlock block, ColumnProfile[] columns)
    {
        if (CornerOf(block, columns) is not { Length: >= Smallest } corner)
        {
            return false;
        }

        // A gap is a pair without a route.
        var cells = corner
            .SelectMany((distances, row) => distances.Where((_, place) => place != row))
            .Where(double.IsFinite)
            .ToList();

        // Rounding leaves traces on the diagonal of computed distances, and the links of a graph are mostly zeros.
        return corner.Index().All(row => Math.Abs(row.Item[row.Index]) <= NumberCheck.Trace)
            && cells.TrueForAll(distance => distance >= -NumberCheck.Trace)
            && 4 * cells.Count(distance => distance > NumberCheck.Trace) > 3 * cells.Count
            && cells.Exists(distance => distance is not (0 or 1));
    }

    /// <summary>The first rows and columns of a square, with NaN for what is no number. Null if it is none.</summary>
    private static double[][]? CornerOf(RawBlock block, ColumnProfile[] columns)
    {
        // A full block is only the top of its table.
        var isTop = block.Count < columns.Length && block.Bytes >= ReadLimits.SmallBlockBytes;
        if (block.Count != columns.Length && !isTop)
        {
            return null;
        }

        var size = Math.Min(block.Count, SampleRows);
        double[] RowOf(int row) => Array.ConvertAll(columns[..size], column => block.NumberAt(row, column.Index));
        return [.. Enumerable.Range(0, size).Select(RowOf)];
    }
}
