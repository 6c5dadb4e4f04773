using Understudy.Data.Numbers;

namespace Understudy.Data.Tables;

/// <summary>The columns in which most rows of a table have a number. What has none there is hardly a row.</summary>
internal sealed class NumberColumns(IReadOnlyList<Record> rows)
{
    private const int SampleColumns = 100;

    public int[] Indexes { get; } =
    [
        .. Enumerable
            .Range(0, Math.Min(SampleColumns, rows.Select(row => row.Count).DefaultIfEmpty().Max()))
            .Where(column => 2 * rows.Count(row => NumberText.IsNumber(row[column])) > rows.Count),
    ];

    /// <summary>Whether there are such columns, and the record has a number in none.</summary>
    public bool AreLackedBy(Record record)
    {
        foreach (var column in Indexes)
        {
            // Digits at both ends are near enough, and spare nearly every row a second reading.
            var cell = record[column];
            if (
                cell
                    is [Cell.NumberTag, ..]
                        or [>= (byte)'0' and <= (byte)'9' or (byte)'-', .., >= (byte)'0' and <= (byte)'9']
                || NumberText.IsNumber(cell)
            )
            {
                return false;
            }
        }

        return Indexes.Length > 0;
    }

    /// <summary>Those in which the record has something other than a number or a gap.</summary>
    public int[] TextsIn(Record record) => Array.FindAll(Indexes, column => GapMarks.IsText(record[column]));
}
