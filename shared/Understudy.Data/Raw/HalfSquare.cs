using Understudy.Data.Numbers;

namespace Understudy.Data;

/// <summary>Completes a table of distances as people print it: one triangle, or a dash for a row's own.</summary>
/// <param name="offset">The columns to the left of the square.</param>
internal sealed class HalfSquare(TextCells cells, int offset)
{
    public const string Warning =
        "The gaps of the square were filled as in a table of distances: with 0 on the diagonal, and elsewhere from "
        + "across it. Set input.lenient to false (--lenient false) to keep them.";

    /// <summary>Smaller tables have such gaps by chance.</summary>
    private const int Smallest = 4;

    private IEnumerable<(int Row, int Place)> All =>
        Enumerable
            .Range(0, cells.Count)
            .SelectMany(row => Enumerable.Range(0, cells.Count).Select(place => (row, place)));

    /// <summary>Null unless the rows are all of such a table. One more column at the left may name them.</summary>
    public static RowBatch? Completed(RowBatch table)
    {
        var offset = table.Columns.Length - table.Cells.Count;
        return
            table.Cells is TextCells { Count: >= Smallest } cells
            && offset is 0 or 1
            && new HalfSquare(cells, offset) is var square
            && (square.IsGap(0, 0) || square.IsGap(0, 1) || square.IsGap(1, 0))
            && square.HoldsDistances()
            ? table with
            {
                Cells = square.Whole(),
            }
            : null;
    }

    /// <summary>An infinite distance is no gap, but a way that is closed in that direction.</summary>
    private bool IsGap(int row, int place) =>
        cells[row, offset + place] is var cell
        && !NumberText.IsNumber(cell)
        && !GapMarks.IsText(cell)
        && !Cell.Text(cell).Contains("inf", StringComparison.OrdinalIgnoreCase);

    /// <summary>Correlations, which reach 1 at most, are printed with dashes on the diagonal too.</summary>
    private bool HoldsDistances() =>
        All.All(cell => cell.Row == cell.Place ? NumberAt(cell) == 0 : NumberAt(cell) >= 0)
        && (!IsGap(0, 0) || All.Any(cell => NumberAt(cell) > 1));

    private double NumberAt((int Row, int Place) cell) => NumberText.ValueOf(Filled(cell.Row, cell.Place));

    private ReadOnlySpan<byte> Filled(int row, int place) =>
        !IsGap(row, place) ? cells[row, offset + place]
        : row == place ? "0"u8
        : cells[place, offset + row];

    private TextCells Whole() => TextCells.Of(cells.Count, Fill);

    private void Fill(Record record, int row)
    {
        for (var column = 0; column < offset + cells.Count; column++)
        {
            record.Add(column < offset ? cells[row, column] : Filled(row, column - offset));
        }
    }
}
