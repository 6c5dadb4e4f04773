using Understudy.Rows;

namespace Understudy.Data;

/// <summary>What a format's reader yields.</summary>
/// <param name="Lines">Where each row starts in the file, from 1.</param>
/// <param name="Links">In an edge list, the keys of each node's neighbours.</param>
internal sealed record RowBatch(string[] Columns, Cells Cells, long[] Lines, SetColumn? Links = null)
{
    /// <summary>Rows of an array, whose places are their numbers.</summary>
    /// <param name="before">How many rows of the array came before these.</param>
    public static RowBatch OfArray(string[] columns, Cells cells, long before)
    {
        var lines = new long[cells.Count];
        for (var row = 0; row < lines.Length; row++)
        {
            lines[row] = before + row + 1;
        }

        return new(columns, cells, lines);
    }

    /// <summary>
    /// Gathers records into batches. <paramref name="columns"/> is asked after each, since JSON finds its columns on
    /// the way.
    /// </summary>
    /// <param name="extraBytes">What the caller will add to the record of each number.</param>
    public static IEnumerable<RowBatch> Of(
        IEnumerable<Record> records,
        Func<string[]> columns,
        int laterBlockBytes,
        Func<int, long>? extraBytes = null
    )
    {
        var bytes = new Ragged<byte>.Builder();
        var ends = new Ragged<int>.Builder();
        var lines = new List<long>();
        var size = 0L;
        var mostBytes = ReadLimits.SmallBlockBytes;
        var number = 0;

        RowBatch Finish()
        {
            var batch = new RowBatch(columns(), new TextCells(bytes.Build(), ends.Build()), [.. lines]);
            bytes.Clear();
            ends.Clear();
            lines.Clear();
            size = 0;
            mostBytes = laterBlockBytes;
            return batch;
        }

        foreach (var record in records)
        {
            bytes.Add(record.Bytes);
            ends.Add(record.Ends);
            lines.Add(record.Line);
            size += record.Bytes.Length + (sizeof(int) * record.Count) + (extraBytes?.Invoke(number++) ?? 0);
            if (size >= mostBytes || lines.Count == ReadLimits.BlockRows)
            {
                yield return Finish();
            }
        }

        if (lines.Count > 0)
        {
            yield return Finish();
        }
    }
}
