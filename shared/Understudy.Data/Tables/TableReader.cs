using Understudy.Data.Binding;
using Understudy.Data.Formats;

namespace Understudy.Data.Tables;

/// <summary>
/// Reads the table in the records of a CSV file or a sheet: its header, and its rows without what stands around them.
/// </summary>
internal static class TableReader
{
    private const int SampleRows = 200;
    private const int SampleBytes = 8 << 20;

    public static IEnumerable<RowBatch> Read(IEnumerable<Record> records, ReadContext context)
    {
        var input = context.Input;
        var report = context.Report;
        using var rest = Within(records, input.Skip ?? 0, input.End ?? long.MaxValue).GetEnumerator();
        var sample = new List<Record>();
        for (var bytes = 0; sample.Count < SampleRows && (bytes < SampleBytes || sample.Count < 3) && rest.MoveNext();)
        {
            sample.Add(rest.Current.Copy());
            bytes += rest.Current.Bytes.Length + (sizeof(int) * rest.Current.Count);
        }

        if (sample.Count == 0)
        {
            yield break;
        }

        ReadLimits.CheckColumns(sample.Max(record => record.Count));
        var start = input.Skip is null
            ? TableStart.Find(sample, input.Header, row => context.NamesAnyOf(NamesIn(row)))
            : 0;
        var stack = HasHeader(sample, start, context) ? new HeaderStack(sample, start) : null;
        start = stack is not null && input.Skip is null ? HeaderIn(stack, sample, context) : start;
        if (start > 0)
        {
            report.Warn(
                $"What stands above line {sample[start].Line} was taken for a title. If it is data, "
                    + "set input.skip (--skip)."
            );
        }

        var firstRow =
            stack is null ? start
            : context.IsLenient ? stack.End
            : start + 1;
        if (firstRow > start + 1)
        {
            report.Warn(
                $"What stands between the header and line {sample[firstRow].Line} was taken for units, and left out. "
                    + "If it has the names, set input.skip (--skip)."
            );
        }

        var first = sample[start];
        var width = Math.Max(first.Extent, sample.Skip(start).Max(record => Math.Min(record.Extent, first.Count)));
        var columns = stack is null
            ? ColumnNames.Numbered(width)
            : ColumnNames.Distinct(NamesIn(first).Take(width), report);
        var end = context.IsLenient && input.End is null ? new TableEnd(sample[firstRow..], width) : null;
        var body = new TableBody(width, first.Copy(), stack is not null, end, report);
        var rows = body.Rows(sample.Skip(firstRow).Concat(Remaining(rest)));
        foreach (var batch in RowBatch.Of(rows, () => columns, context.LaterBlockBytes))
        {
            yield return batch;
        }
    }

    private static IEnumerable<Record> Within(IEnumerable<Record> records, long skip, long end)
    {
        foreach (var record in records)
        {
            if (record.Line > end)
            {
                yield break;
            }

            if (record.Line > skip && record.Extent > 0)
            {
                yield return record;
            }
        }
    }

    private static int HeaderIn(HeaderStack stack, List<Record> sample, ReadContext context) =>
        stack
            .Indexes.Where(index => context.NamesAnyOf(NamesIn(sample[index])))
            .Append(context.IsLenient ? stack.Header : stack.Indexes.First())
            .First();

    private static bool HasHeader(List<Record> sample, int start, ReadContext context)
    {
        var report = context.Report;
        if (context.Input.Header is { } declared)
        {
            return (report.Header = declared).Value;
        }

        var head = sample[start];
        var verdict = TableStart.Judge(sample, start);
        var isNamed = context.NamesAnyOf(NamesIn(head));
        var expectsNone = context.NamesOnlyNumbers || (head.Count == 1 && context.Extension == "txt");
        var isHeader = isNamed || verdict >= HeaderVerdict.Numbered || (verdict != HeaderVerdict.Data && !expectsNone);
        var oddness = isHeader ? Oddness.None : OddFirstRow.Of(head, TableStart.Below(sample, start));
        var isOddHeader = oddness == Oddness.Plain && context.IsLenient && !context.NamesOnlyPlaces(head.Count);
        var isCloseCall = isHeader && verdict is HeaderVerdict.Plausible or HeaderVerdict.Numbered && !isNamed;
        if (isOddHeader || (isCloseCall && start == 0))
        {
            report.Warn(
                $"Line {head.Line} was taken for the header. If it is data, set input.header to false (--header false)."
            );
        }
        else if (oddness != Oddness.None)
        {
            report.Warn(
                $"Line {head.Line} was read as data, but is unlike the rows below it. "
                    + "Set input.header (--header) to true if it is the header, or else to false."
            );
        }

        return (report.Header = isHeader || isOddHeader).Value;
    }

    /// <summary>numpy writes its header as a comment.</summary>
    private static IEnumerable<string> NamesIn(Record header) =>
        Enumerable
            .Range(0, header.Count)
            .Select(header.Text)
            .Select(
                (name, column) => column == 0 && name is ['#', ' ', .. var rest] && !rest.Contains(' ') ? rest : name
            );

    private static IEnumerable<Record> Remaining(IEnumerator<Record> records)
    {
        while (records.MoveNext())
        {
            yield return records.Current;
        }
    }
}
