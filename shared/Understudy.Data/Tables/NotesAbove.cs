namespace Understudy.Data.Tables;

/// <summary>For a lenient reading: finds notes above a table that fill too many cells to pass for titles.</summary>
internal static class NotesAbove
{
    private const int MostNotes = 20;

    /// <summary>The index of the table's first row, which is <paramref name="head"/> unless that is a note.</summary>
    public static int Skipped(List<Record> rows, int head) =>
        BelowDetails(rows, head) ?? BelowScraps(rows, head) ?? head;

    /// <summary>Lines such as "NAME: berlin52" above numbers, where spaces part the cells of both.</summary>
    private static int? BelowDetails(List<Record> rows, int head)
    {
        static bool IsDetail(Record row) => row.Count == 1 || row[0].EndsWith(":"u8) || row[1].SequenceEqual(":"u8);

        var details = rows.Skip(head).Take(MostNotes).TakeWhile(IsDetail).ToList();
        var first = head + details.Count;
        return
            first < rows.Count && !IsDetail(rows[first]) && details.Count > 0 && details[^1].Count != rows[first].Count
            ? first
            : null;
    }

    /// <summary>Two or more rows with holes and no numbers, and then a full row of names over numbers.</summary>
    private static int? BelowScraps(List<Record> rows, int head)
    {
        var width = rows.Skip(head).Max(row => row.Extent);
        var scraps = rows.Skip(head).Take(MostNotes).TakeWhile(row => row.Filled < width).ToList();
        var full = head + scraps.Count;
        var headHasHoles = rows[head].Filled < (Cell.IsBlank(rows[head][0]) ? width - 1 : width);
        return
            scraps.Count > 1
            && headHasHoles
            && full < rows.Count - 1
            && rows[full].Filled == width
            && new NumberColumns(TableStart.Below(rows, full)) is { Indexes.Length: > 0 } numbers
            && numbers.TextsIn(rows[full]).Length == numbers.Indexes.Length
            && scraps.TrueForAll(numbers.AreLackedBy)
            && Enumerable.Range(0, width).DistinctBy(rows[full].Text).Count() == width
            ? full
            : null;
    }
}
