using Apache.Arrow;
using Apache.Arrow.Types;
using Understudy.Data.Binding;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>The rows of Arrow's record batches, in which both Arrow and Parquet files are read.</summary>
internal static class ArrowBatches
{
    /// <param name="next">Gives null after the last batch. Each is used only until the next is asked for.</param>
    /// <param name="written">The schema as its writer knew it, if the batches do not show all of it.</param>
    public static IEnumerable<RowBatch> Read(
        ForeignReader file,
        Func<RecordBatch?> next,
        Schema? written,
        PandasIndex? index,
        ReadContext context
    )
    {
        string[]? names = null;
        return RowBatch.Of(Records(), () => names!, context.LaterBlockBytes);

        IEnumerable<Record> Records()
        {
            var record = new Record();
            var fileBytes = file.Length;
            var cellBytes = 0L;
            while (file.Call(next) is { } batch)
            {
                var all = file.Call(() => ColumnsOf(batch, written));
                if (index is not null && !all.Exists(column => column.Name == index.Name))
                {
                    all.Add((index.Name, new IndexColumn(index)));
                }

                names ??= NamesOf(all, context.Report);
                ArrowColumn[] columns = [.. all.Select(named => named.Column).OfType<ArrowColumn>()];
                var row = 0;
                var fill = () =>
                {
                    record.Start(record.Line + 1);
                    foreach (var column in columns)
                    {
                        column.Add(record, row);
                        ReadLimits.CheckSpelledOut(fileBytes, cellBytes + record.Bytes.Length);
                    }

                    cellBytes += record.Bytes.Length;
                    return record;
                };
                for (; row < batch.Length; row++)
                {
                    yield return file.Call(fill);
                }
            }
        }
    }

    private static List<(string Name, ArrowColumn? Column)> ColumnsOf(RecordBatch batch, Schema? written)
    {
        // Parquet has no durations, and stores them as plain numbers.
        Field AsWritten(Field field, int at) =>
            written?.FieldsList.ElementAtOrDefault(at) is { DataType: DurationType } duration
            && duration.Name == field.Name
                ? duration
                : field;
        var fields = batch.Schema.FieldsList.Select(AsWritten);
        return batch.Arrays.All(array => array.Length == batch.Length)
            ? [.. fields.SelectMany((field, at) => ArrowColumn.Of(field, field.Name, batch.Column(at)))]
            : throw new InvalidDataException("its columns differ in length");
    }

    private static string[] NamesOf(List<(string Name, ArrowColumn? Column)> columns, FileReport report)
    {
        const string Cause = "Maps, unions, intervals and lists of lists cannot be read";
        ReadLimits.CheckColumns(columns.Count);
        var names = columns.ToLookup(named => named.Column is not null, named => named.Name);
        var unread = Names.List([.. names[false]]);
        if (!names.Contains(true))
        {
            throw new InvalidInputException(columns.Count == 0 ? "It has no columns." : $"{Cause}: {unread}.");
        }

        if (names.Contains(false))
        {
            report.Warn($"{Cause}. Left out: {unread}.");
        }

        return ColumnNames.Distinct(names[true], report);
    }

    private sealed class IndexColumn(PandasIndex index) : ArrowColumn(isNull: null)
    {
        protected override void AddValue(Record record, int row) => record.AddNumber(index.At(record.Line - 1));
    }
}
