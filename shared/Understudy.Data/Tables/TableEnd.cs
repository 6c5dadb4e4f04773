namespace Understudy.Data.Tables;

/// <summary>For a lenient reading: tells what stands below a table by its lack of the table's numbers.</summary>
/// <param name="rows">The first rows of data.</param>
internal sealed class TableEnd(IReadOnlyList<Record> rows, int width)
{
    private readonly NumberColumns numbers = new(rows);

    private readonly bool startsWithPhrases = rows.Any(row =>
        2 * row.Filled > Math.Max(2, width) && row[0].Contains((byte)' ')
    );

    /// <summary>A row with gaps, or else part of a note.</summary>
    public bool MayBeNote(Record record) =>
        numbers.AreLackedBy(record) && (2 * record.Filled <= Math.Max(2, width) || IsWorded(record));

    /// <summary>Of a record that may be a note: whether no row would look like it.</summary>
    public bool IsWorded(Record record) =>
        numbers.TextsIn(record).Length is var texts
        && (
            record.Count < width
            || texts > 1
            || (texts > 0 && record.Extent < width)
            || (record[0].Contains((byte)' ') && !startsWithPhrases)
        );

    /// <summary>Whether a record could head another table.</summary>
    public bool IsHeading(Record record) =>
        numbers.AreLackedBy(record)
        && record.Filled > 1
        && 2 * numbers.TextsIn(record).Length >= Math.Max(1, numbers.Indexes.Count(column => column < record.Extent));
}
