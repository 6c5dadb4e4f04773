using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Understudy.Data.Streams;

namespace Understudy.Data.Formats;

/// <summary>Arrow's file format, also called Feather, and its stream format.</summary>
internal static class ArrowFormat
{
    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        var isFile = Peeking.Peek(ref stream, 1) is [(byte)'A'];
        using var spool = Peeking.SpoolUnlessSeekable(stream);
        using var file = new ForeignReader(spool ?? stream, "Arrow");
        var framing = new ArrowFraming(file);
        file.Call(() => framing.Checked(hasFooter: isFile));

        // The batches are left to the collector: disposing of one would take the dictionaries of the next with it.
        var memory = new BoundedMemory(file.Length);
        var codecs = new CompressionCodecFactory();
        using var reader =
            !isFile ? new ArrowStreamReader(file, memory, codecs, leaveOpen: true)
            : framing.HasDeltas ? new ArrowStreamReader(new ArrowFileAsStream(file, framing), memory, codecs, false)
            : new ArrowFileReader(file, memory, codecs, leaveOpen: true);
        var metadata = file.Call(() => reader.Schema?.Metadata?.GetValueOrDefault(PandasIndex.MetadataKey));
        var index = PandasIndex.Of(metadata, framing.Rows);
        foreach (var batch in ArrowBatches.Read(file, reader.ReadNextRecordBatch, written: null, index, context))
        {
            yield return batch;
        }
    }

    /// <summary>A schema from Parquet's metadata. Null if it cannot be read, since the columns still can.</summary>
    public static Schema? SchemaIn(string base64)
    {
        try
        {
            var message = new MemoryStream(Convert.FromBase64String(base64));
            using var reader = new ArrowStreamReader(new ArrowFraming(message).Checked(hasFooter: false));
            return reader.Schema;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>The library asks for whatever sizes the file claims, so they are held to the limits here.</summary>
    private sealed class BoundedMemory(long fileBytes) : MemoryAllocator
    {
        private long total;

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            ReadLimits.CheckUnzipped(fileBytes, total += length);
            bytesAllocated = length;
            return new Owner(new byte[length]);
        }

        private sealed record Owner(Memory<byte> Memory) : IMemoryOwner<byte>
        {
            public void Dispose() { }
        }
    }
}
