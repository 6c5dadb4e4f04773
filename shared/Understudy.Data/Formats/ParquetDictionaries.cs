using ParquetSharp;
using ParquetSharp.Arrow;

namespace Understudy.Data.Formats;

/// <summary>
/// Holds the texts of a Parquet file's dictionaries to their limit. The library spells out a whole batch before a cell
/// of it can be counted, so each row group is measured first, through pointers into its dictionaries.
/// </summary>
internal sealed class ParquetDictionaries(FileReader reader, long fileBytes)
{
    private const int ValuesAtOnce = 1024;

    private readonly short[] definitions = new short[ValuesAtOnce];
    private readonly short[] repetitions = new short[ValuesAtOnce];
    private readonly ByteArray[] values = new ByteArray[ValuesAtOnce];
    private int groupsChecked;
    private long rowsChecked;
    private long textBytes;

    /// <summary>Checks the row groups that hold the file's first rows, unless they were checked before.</summary>
    public void CheckThrough(long rows)
    {
        while (rowsChecked < rows && groupsChecked < reader.NumRowGroups)
        {
            using var parquet = reader.ParquetReader;
            using var group = parquet.RowGroup(groupsChecked++);
            for (var column = 0; column < group.MetaData.NumColumns; column++)
            {
                textBytes = checked(textBytes + TextBytesOf(group, column));
                ReadLimits.CheckSpelledOut(fileBytes, textBytes);
            }

            rowsChecked += group.MetaData.NumRows;
        }
    }

    private long TextBytesOf(RowGroupReader group, int index)
    {
        using var chunk = group.MetaData.GetColumnChunkMetaData(index);
        if (!chunk.Encodings.Any(encoding => encoding is Encoding.PlainDictionary or Encoding.RleDictionary))
        {
            return 0;
        }

        return chunk.Type switch
        {
            PhysicalType.FixedLenByteArray => checked(chunk.NumValues * group.MetaData.Schema.Column(index).TypeLength),
            PhysicalType.ByteArray => SumOfLengths(group, index),
            _ => 0,
        };
    }

    private long SumOfLengths(RowGroupReader group, int index)
    {
        using var column = (ColumnReader<ByteArray>)group.Column(index);
        var sum = 0L;
        while (column.ReadBatch(ValuesAtOnce, definitions, repetitions, values, out var count) > 0)
        {
            foreach (var value in values.AsSpan(0, (int)count))
            {
                sum += value.Length;
            }
        }

        return sum;
    }
}
