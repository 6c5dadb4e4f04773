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
        var (input, report) = (context.Input, context.Report);
        using var rest = records.Where(record => record.Line > (input.Skip ?? 0) && record.Extent > 0).GetEnumerator();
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
        if (start > 0)
        {
            report.Warn(
                $"What stands above line {sample[start].Line} was taken for a title. If it is data, "
                    + $"set input.skip (--skip)."
            );
        }

        var header = HasHeader(sample, start, context) ? sample[start] : null;
        var first = sample[start];
        var width = Math.Max(first.Extent, sample.Skip(start).Max(record => Math.Min(record.Extent, first.Count)));
        var columns = header is null
            ? ColumnNames.Numbered(width)
            : ColumnNames.Distinct(NamesIn(header).Take(width), report);
        var body = new TableBody(width, first.Copy(), header is not null, report);
        var rows = body.Rows(sample.Skip(header is null ? start : start + 1).Concat(Remaining(rest)));
        foreach (var batch in RowBatch.Of(rows, () => columns, context.LaterBlockBytes))
        {
            yield return batch;
        }
    }

    private static bool HasHeader(List<Record> sample, int start, ReadContext context)
    {
        var report = context.Report;
        if (context.Input.Header is { } declared)
        {
            return (report.Header = declared).Value;
        }

        var verdict = TableStart.Judge(sample, start);
        var isNamed = context.NamesAnyOf(NamesIn(sample[start]));
        var expectsNone = context.NamesOnlyNumbers || (sample[start].Count == 1 && context.Extension == "txt");
        report.Header = isNamed || verdict >= HeaderVerdict.Numbered || (verdict != HeaderVerdict.Data && !expectsNone);
        if (
            report.Header.Value
            && verdict is HeaderVerdict.Plausible or HeaderVerdict.Numbered
            && !isNamed
            && start == 0
        )
        {
            report.Warn(
                $"Line {sample[start].Line} was taken for the header. If it is data, "
                    + $"set input.header to false (--header false)."
            );
        }

        return report.Header.Value;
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
