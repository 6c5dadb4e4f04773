using Understudy.Data.Text;

namespace Understudy.Data.Tables;

/// <summary>Finds where a table starts, below any titles, comments and export details.</summary>
internal static class TableStart
{
    private const int MostTitles = 40;
    private const int BodyRows = 40;

    /// <summary>The index of the table's first row among the file's first rows that are not blank.</summary>
    /// <param name="isNamed">Whether a row has a column's name from the recipe, and so is the header.</param>
    public static int Find(List<Record> rows, bool? header, Func<Record, bool> isNamed)
    {
        var lower = rows[(rows.Count / 2)..];
        var width = lower.Select(row => row.Extent).Order().ElementAt(lower.Count / 2);
        var cells = lower.GroupBy(row => row.Count).MaxBy(group => (group.Count(), group.Key))!.Key;

        bool IsComment(Record row) =>
            DialectDetector.IsComment(row)
            && (row.Count != cells || (row.Filled == 1 && (width > 1 || row[0][0] == '`')));

        var top = 0;
        while (
            top < rows.Count - 1 && (IsComment(rows[top]) || (top < MostTitles && rows[top].Count == 1 && width > 1))
        )
        {
            top++;
        }

        return header == false || (rows[top].Extent >= width && isNamed(rows[top]))
            ? top
            : HeaderBelow(rows, top, width, cells) ?? top;
    }

    public static HeaderVerdict Judge(List<Record> rows, int head) =>
        HeaderDetector.Judge(rows[head], Below(rows, head));

    public static Record[] Below(List<Record> rows, int head) => [.. rows.Skip(head + 1).Take(BodyRows)];

    /// <summary>
    /// Rows of several cells are titles only if a header follows that is fuller than they are, or certain and set
    /// apart.
    /// </summary>
    private static int? HeaderBelow(List<Record> rows, int top, int width, int cells)
    {
        // A first cell left blank is how data frames head their index.
        bool MayBeTitle(Record row) =>
            row.Count != cells
            || (row.Filled <= Math.Max(2, 2 * width / 3) && !(row.Filled == width - 1 && Cell.IsBlank(row[0])));

        var fullest = 0;
        for (
            var next = top + 1;
            next < Math.Min(rows.Count - 1, top + MostTitles) && MayBeTitle(rows[next - 1]);
            next++
        )
        {
            var above = rows[next - 1];
            var row = rows[next];
            fullest = Math.Max(fullest, above.Count == cells ? above.Filled : 0);
            var isApart = row.Line > above.Line + above.LineBreaks + 1;
            var isFuller = row.Filled > fullest && 3 * row.Filled > 2 * width;
            var isHeader =
                (isFuller || isApart)
                && row.Count >= width
                && Judge(rows, next) switch
                {
                    HeaderVerdict.Data => false,
                    HeaderVerdict.Plausible => isFuller && (isApart || rows[top].Filled < width - 1),
                    HeaderVerdict.Likely => isFuller && (isApart || rows[top].Filled < Math.Max(2, width - 1)),
                    _ => true,
                };
            if (isHeader)
            {
                return next;
            }
        }

        return null;
    }
}
