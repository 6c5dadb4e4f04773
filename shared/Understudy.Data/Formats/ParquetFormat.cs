using Parquet;
using Parquet.Schema;
using Understudy.Data.Binding;
using Understudy.Data.Streams;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Formats;

/// <summary>
/// Parquet, one row group at a time. A struct's members are columns named <c>outer.inner</c>, and a list is one cell.
/// The stream answers at once, so none of the library's tasks is ever waited for.
/// </summary>
internal static class ParquetFormat
{
    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        using var spool = Peeking.SpoolUnlessSeekable(stream);
        using var file = new ForeignReader(spool ?? stream, "Parquet");
        var reader = file.Call(() =>
            ParquetReader.CreateAsync(file, new() { TreatByteArrayAsString = false }).GetAwaiter().GetResult()
        );
        var leaves = file.Call(() => reader.Schema.Fields.SelectMany(field => Leaves(field, field.Name)).ToList());
        ReadLimits.CheckColumns(leaves.Count);
        string[] names = [];
        foreach (var batch in RowBatch.Of(Records(), () => names, context.LaterBlockBytes))
        {
            yield return batch;
        }

        IEnumerable<Record> Records()
        {
            var (record, row) = (new Record(), 0L);
            for (var index = 0; index < reader.RowGroupCount; index++)
            {
                using var group = file.Call(() => reader.OpenRowGroupReader(index));
                var columns =
                    group.RowCount <= 0
                        ? []
                        : file.Call(() => ReadGroup(group, leaves, isFirst: row == 0, context.Report));
                names = row == 0 ? ColumnNames.Distinct(leaves.Select(leaf => leaf.Name), context.Report) : names;
                var fill = () =>
                {
                    record.Start(++row);
                    columns.ForEach(column => column.AddNext(record));
                    return record;
                };
                for (var left = group.RowCount; left > 0; left--)
                {
                    yield return file.Call(fill);
                }

                columns.ForEach(column => column.Dispose());
            }
        }
    }

    private static IEnumerable<Leaf> Leaves(Field field, string name) =>
        field switch
        {
            DataField data => [new(name, data.MaxRepetitionLevel <= 1 ? data : null)],
            ListField list => Leaves(list.Item, name),
            StructField members => members.Fields.SelectMany(member => Leaves(member, $"{name}.{member.Name}")),
            _ => [new(name, null)],
        };

    /// <summary>
    /// What cannot be read in the first group is taken out of <paramref name="leaves"/>, so that the other columns are
    /// still of use.
    /// </summary>
    private static List<ParquetColumn> ReadGroup(
        ParquetRowGroupReader group,
        List<Leaf> leaves,
        bool isFirst,
        FileReport report
    )
    {
        // However well a value is packed in the file, in memory it takes about eight bytes.
        var chunks = leaves
            .Where(leaf => leaf.Field is not null)
            .Select(leaf => group.GetMetadata(leaf.Field!)!.MetaData!);
        ReadLimits.CheckPart(
            "One of its row groups takes",
            chunks.Sum(chunk => Math.Max(chunk.TotalUncompressedSize, checked(8 * chunk.NumValues)))
        );
        var columns = leaves.ConvertAll(leaf => leaf.Field is null ? null : TryRead(group, leaf.Field));
        var unread = leaves.Where((_, index) => columns[index] is null).ToHashSet();
        if (unread.Count > 0)
        {
            var cause = "Maps and lists of lists cannot be read, nor lists and booleans in version 2 data pages";
            var names = Names.List([.. unread.Select(leaf => leaf.Name)]);
            report.Warn(
                isFirst && unread.Count < leaves.Count
                    ? $"{cause}. Left out: {names}."
                    : throw new InvalidInputException($"{cause}: {names}.")
            );
            leaves.RemoveAll(unread.Contains);
        }

        return [.. columns.OfType<ParquetColumn>()];
    }

    private static ParquetColumn? TryRead(ParquetRowGroupReader group, DataField field)
    {
        // The library takes run-length booleans for values of no bits.
        var chunk = group.GetMetadata(field)!.MetaData!;
        if (field.ClrType == typeof(bool) && !chunk.Encodings.Contains(Parquet.Meta.Encoding.PLAIN))
        {
            return null;
        }

        try
        {
            return ParquetColumn.Of(
                field,
                group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult(),
                (int)chunk.NumValues
            );
        }
        catch (NotImplementedException)
        {
            return null;
        }
    }

    /// <param name="Field">Null for what has no place in a table.</param>
    private sealed record Leaf(string Name, DataField? Field);
}
