using Understudy.Data.Numbers;

namespace Understudy.Data;

internal enum ColumnKind
{
    Number,
    Vector,
    Text,
    Empty,
}

/// <summary>What a column holds, judged from rows spread over a block.</summary>
/// <param name="Gaps">The share of its cells that are empty, NA or not finite.</param>
/// <param name="Words">The mean number of words in its texts.</param>
/// <param name="HasCodes">Whether it has digits with a leading zero, as postal codes do and amounts do not.</param>
internal sealed record ColumnProfile(int Index, string Name, ColumnKind Kind, double Gaps, double Words, bool HasCodes)
{
    private const int SampleRows = 1000;
    private const int SampleCells = 1_000_000;

    public static ColumnProfile[] Of(RawBlock block) =>
        [.. Enumerable.Range(0, block.Columns.Length).Select(column => Of(block, column))];

    public static ColumnProfile Of(RawBlock block, int column)
    {
        if (block.Cells is not TextCells || block.IsGraph)
        {
            return new(column, block.Columns[column], block.IsGraph ? ColumnKind.Text : ColumnKind.Number, 0, 0, false);
        }

        var (rows, vector) = (
            Math.Min(block.Count, Math.Min(SampleRows, SampleCells / block.Columns.Length)),
            new List<double>()
        );
        var (numbers, vectors, texts, words, hasCodes) = (0, 0, 0, 0L, false);
        for (var i = 0; i < rows; i++)
        {
            var cell = block.Cells[(int)((long)i * block.Count / rows), column];
            var isList = VectorText.LooksLikeList(cell);
            var reading = isList ? VectorText.Read(cell, vector) : NumberText.Read(cell, block.Mark(column), out _);
            if (reading == Reading.Text && !NumberText.IsNumber(cell))
            {
                texts++;
                words += 1 + cell.Count((byte)' ');
            }
            else if (reading != Reading.Gap)
            {
                (vectors, numbers) = isList ? (vectors + 1, numbers) : (vectors, numbers + 1);
                hasCodes |= cell is [(byte)'0', _, _, ..] && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9');
            }
        }

        // A few texts among numbers are faults to be refused, not a reason to pass the column over.
        var filled = numbers + vectors + texts;
        var kind =
            filled == 0 ? ColumnKind.Empty
            : texts > Math.Max(1, filled / 10) || texts >= numbers + vectors ? ColumnKind.Text
            : vectors > numbers ? ColumnKind.Vector
            : ColumnKind.Number;
        return new(
            column,
            block.Columns[column],
            kind,
            1 - ((double)filled / Math.Max(1, rows)),
            (double)words / Math.Max(1, rows),
            hasCodes
        );
    }
}
