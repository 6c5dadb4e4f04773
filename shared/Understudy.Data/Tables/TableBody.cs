using Understudy.Data.Numbers;
using Understudy.Data.Text;

namespace Understudy.Data.Tables;

/// <summary>Holds a table's rows to its width, and leaves out the totals and notes below the last of them.</summary>
/// <param name="first">The header, or else the first row.</param>
/// <param name="end">Null unless the reading is lenient.</param>
internal sealed class TableBody(int width, Record first, bool hasHeader, TableEnd? end, FileReport report)
{
    private const int MostNotes = 200;

    private static readonly string[] NoteStarts = ["source", "note", "*", "#", "©", "```"];

    public IEnumerable<Record> Rows(IEnumerable<Record> records)
    {
        // Whether a row is a note shows only at the end of the file, so such rows wait here until a plain one follows.
        var waiting = new List<Record>();
        var firstNote = int.MaxValue;
        var lastLine = first.Line;
        var rows = 0L;
        var gaps = 0L;
        foreach (var record in records)
        {
            var followsBlank = record.Line > lastLine + 1;
            var afterGap = firstNote < waiting.Count || followsBlank;
            var mayWait = rows > 0 && waiting.Count < MostNotes;
            gaps += followsBlank ? 1 : 0;
            lastLine = record.Line + record.LineBreaks;
            if (IsRepeatedHeader(record) || (record.Count < width && DialectDetector.IsComment(record)))
            {
                report.Warn(
                    IsRepeatedHeader(record)
                        ? "Lines that repeat the header were left out."
                        : "Comment lines were left out."
                );
            }
            // Where blank lines part most rows, they part no tables.
            else if (afterGap && 2 * gaps <= rows + 2 && rows > 0 && end?.IsHeading(record) == true)
            {
                report.Warn(
                    $"The table was taken to end above line {(waiting.FirstOrDefault() ?? record).Line}, and the rest "
                        + "was left out. Set input.end (--end) to read on, or input.skip (--skip) for a lower table."
                );
                yield break;
            }
            else if (mayWait && (IsTotal(record) || IsNote(record, afterGap)))
            {
                firstNote = Math.Min(firstNote, waiting.Count);
                waiting.Add(record.Copy());
            }
            else if (mayWait && end?.MayBeNote(record) == true)
            {
                firstNote = end.IsWorded(record) ? 0 : firstNote;
                waiting.Add(record.Copy());
            }
            else
            {
                foreach (var row in waiting)
                {
                    yield return Checked(row);
                }

                waiting.Clear();
                firstNote = int.MaxValue;
                rows++;
                yield return Checked(record);
            }
        }

        foreach (var row in waiting.Take(firstNote))
        {
            yield return Checked(row);
        }

        if (firstNote < waiting.Count)
        {
            var place = $"line {waiting[firstNote].Line}{(waiting.Count > firstNote + 1 ? " and below" : "")}";
            report.Warn($"What stands on {place} was taken for a total or a note, and left out.");
        }
    }

    private bool IsTotal(Record record) => width > 1 && TotalLabel.IsOn(record, orStatistic: end is not null);

    private bool IsNote(Record record, bool afterGap)
    {
        var isShort = record.Count < width;
        var extent = record.Extent;
        if (width == 1)
        {
            return record[0].SequenceEqual("```"u8);
        }

        if (!isShort && extent > 1 && (!afterGap || extent > 2 || width < 4))
        {
            return false;
        }

        var text = record.Text(0);
        var isWorded =
            text.Contains(": ")
            || text.EndsWith(':')
            || NoteStarts.Any(start => text.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        return !NumberText.IsNumber(record[0])
            && (isWorded || (isShort ? afterGap || extent == 1 : afterGap && text.Contains(' ')));
    }

    private bool IsRepeatedHeader(Record record) =>
        hasHeader && width > 1 && record.Bytes.SequenceEqual(first.Bytes) && record.Ends.SequenceEqual(first.Ends);

    private Record Checked(Record record) =>
        record.Count == width || (record.Count > width && record.Extent <= width)
            ? record
            : throw new InvalidInputException(
                $"Line {record.Line} has {(record.Count < width ? record.Count : record.Extent)} cells, "
                    + $"but the table that starts on line {first.Line} has {width} columns. "
                    + "Quote a cell that holds the separator, "
                    + "or set input.separator (--separator), input.skip (--skip) or input.end (--end). "
                    + "If each line is a list of items, set input.format to baskets (--format baskets)."
            );
}
