using System.Buffers;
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
        file.Call(() => new ArrowFraming(file).Checked(hasFooter: isFile));

        // The batches are left to the collector: disposing of one would take the dictionaries of the next with it.
        var memory = new BoundedMemory(file.Length);
        var codecs = new CompressionCodecFactory();
        using var reader = isFile
            ? new ArrowFileReader(file, memory, codecs, leaveOpen: true)
            : new ArrowStreamReader(file, memory, codecs, leaveOpen: true);
        foreach (var batch in ArrowBatches.Read(file, reader.ReadNextRecordBatch, context))
        {
            yield return batch;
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
