using Understudy.Data.Binding;
using Understudy.Data.Formats;
using Understudy.Recipes;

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
        using var rest = Within(records, input).GetEnumerator();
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
        var head = TableHead.Find(sample, context);
        var first = sample[head.Start];
        var width = sample.Skip(head.Start).Max(record => Math.Min(record.Extent, first.Count));
        var columns = head.Names is { } names
            ? ColumnNames.Distinct(names.Take(width), report)
            : ColumnNames.Numbered(width);
        var end = context.IsLenient && input.End is null ? new TableEnd(sample[head.FirstRow..], width) : null;
        var body = new TableBody(width, first.Copy(), head.Names is not null, end, report);
        var rows = body.Rows(sample.Skip(head.FirstRow).Concat(Remaining(rest)));
        rows = context.IsLenient ? SumRows.LeaveOut(rows, context) : rows;
        foreach (var batch in RowBatch.Of(rows, () => columns, context.LaterBlockBytes))
        {
            yield return batch;
        }
    }

    /// <summary>The records between the recipe's first and last line that are not blank.</summary>
    public static IEnumerable<Record> Within(IEnumerable<Record> records, InputSpec input)
    {
        var skip = input.Skip ?? 0;
        var end = input.End ?? long.MaxValue;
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

    private static IEnumerable<Record> Remaining(IEnumerator<Record> records)
    {
        while (records.MoveNext())
        {
            yield return records.Current;
        }
    }
}
