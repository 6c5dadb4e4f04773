using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.IO;
using Understudy.Data.Streams;

namespace Understudy.Data.Formats;

/// <summary>
/// Parquet, through the Arrow project's own reader. The stream answers at once, so no task is ever waited for.
/// </summary>
internal static class ParquetFormat
{
    /// <summary>Few, because a row may hold an image or a long vector.</summary>
    private const int BatchRows = 2048;

    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        using var spool = Peeking.SpoolUnlessSeekable(stream);
        using var file = new PlainParquet(spool ?? stream);
        using var properties = Properties();
        using var source = new ManagedRandomAccessFile(file.Call(file.WithoutArrowSchema), leaveOpen: true);
        using var reader = file.Call(() => new FileReader(source, arrowProperties: properties));
        for (var group = 0; group < reader.NumRowGroups; group++)
        {
            ReadLimits.CheckPart("One of its row groups takes", file.Call(() => BytesOf(reader, group)));
        }

        using var batches = file.Call(() => reader.GetRecordBatchReader());
        var dictionaries = new ParquetDictionaries(reader, file.Length);
        var (written, index) = file.Call(() => NotesOf(reader));
        var rowsAsked = 0L;
        RecordBatch? current = null;
        RecordBatch? Next()
        {
            current?.Dispose();
            current = null;
            rowsAsked += BatchRows;
            dictionaries.CheckThrough(rowsAsked);
            return current = batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult();
        }

        try
        {
            foreach (var batch in ArrowBatches.Read(file, Next, written, index, context))
            {
                yield return batch;
            }
        }
        finally
        {
            current?.Dispose();
        }
    }

    /// <summary>What the writer left in the metadata.</summary>
    private static (Schema? Written, PandasIndex? Index) NotesOf(FileReader reader)
    {
        using var parquet = reader.ParquetReader;
        var notes = parquet.FileMetaData.KeyValueMetadata;
        var schema = notes.GetValueOrDefault(PlainParquet.HiddenKey);
        return (
            schema is null ? null : ArrowFormat.SchemaIn(schema),
            PandasIndex.Of(notes.GetValueOrDefault(PandasIndex.MetadataKey), parquet.FileMetaData.NumRows)
        );
    }

    private static ArrowReaderProperties Properties()
    {
        try
        {
            var properties = ArrowReaderProperties.GetDefault();
            properties.BatchSize = BatchRows;
            properties.UseThreads = false;
            properties.PreBuffer = false;
            properties.ArrowExtensionEnabled = true;
            properties.CoerceInt96TimestampUnit = Apache.Arrow.Types.TimeUnit.Microsecond;
            return properties;
        }
        catch (DllNotFoundException error)
        {
            throw new InvalidInputException(
                "Parquet is read on 64-bit Windows, macOS and Linux with glibc. Here, save it as Arrow or CSV.",
                inner: error
            );
        }
    }

    /// <summary>However well a value is packed in the file, in memory it takes about eight bytes.</summary>
    private static long BytesOf(FileReader reader, int index)
    {
        using var parquet = reader.ParquetReader;
        using var group = parquet.RowGroup(index);
        var bytes = 0L;
        for (var column = 0; column < group.MetaData.NumColumns; column++)
        {
            using var chunk = group.MetaData.GetColumnChunkMetaData(column);
            bytes = checked(bytes + Math.Max(chunk.TotalUncompressedSize, 8 * chunk.NumValues));
        }

        return bytes;
    }
}
