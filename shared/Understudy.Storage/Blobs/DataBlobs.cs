using System.Buffers.Binary;
using System.IO.Hashing;
using Azure.Storage;
using Azure.Storage.Blobs.Models;
using Understudy.Primitives;

namespace Understudy.Storage.Blobs;

/// <summary>
/// The immutable blobs of data sets, behind the worker's cache. A value is framed by a format before it and a checksum
/// after.
/// </summary>
internal sealed class DataBlobs(StorageAccount account, WorkerCache cache)
{
    private const uint Magic = 0x42_44_53_55; // "USDB"
    private const int HeaderBytes = sizeof(uint) + sizeof(int);

    // Blocks that were staged but never committed would outlive a purge unseen, so a blob goes up in one request.
    private static readonly BlobUploadOptions InOneRequest = new()
    {
        TransferOptions = new StorageTransferOptions { InitialTransferSize = int.MaxValue },
    };

    public static ReadOnlyMemory<byte> Encode<T>(T value, long expectedBytes = 0)
        where T : class, IStorable<T>
    {
        var writer = new ByteWriter((int)Math.Min(Array.MaxLength, expectedBytes + (expectedBytes / 64) + 4096));
        writer.Value(Magic);
        writer.Value(Layout.Format);
        value.Write(writer);
        writer.Value(XxHash3.HashToUInt64(writer.Written.Span));
        return writer.Written;
    }

    public static T Decode<T>(ReadOnlyMemory<byte> bytes)
        where T : class, IStorable<T>
    {
        ByteReader.Require(bytes.Length >= HeaderBytes + sizeof(ulong), "a blob is cut short");
        var framed = bytes[..^sizeof(ulong)];
        var checksum = BinaryPrimitives.ReadUInt64LittleEndian(bytes.Span[^sizeof(ulong)..]);
        ByteReader.Require(XxHash3.HashToUInt64(framed.Span) == checksum, "a blob does not match its checksum");
        var reader = new ByteReader(framed);
        ByteReader.Require(
            reader.Value<uint>() == Magic && reader.Value<int>() <= Layout.Format,
            "a blob is of an unknown format"
        );
        return T.Read(reader);
    }

    public Task<T> ReadAsync<T>(string name)
        where T : class, IStorable<T> => ReadAsync(name, Decode<T>);

    /// <summary>Takes no cancellation, as other callers may be waiting for the same download.</summary>
    public Task<T> ReadAsync<T>(string name, Func<ReadOnlyMemory<byte>, T> decode)
        where T : class => cache.GetAsync(name, async () =>
        {
            var bytes = await DownloadAsync(name);
            return (decode(bytes), (long)bytes.Length);
        });

    /// <summary>
    /// The cache gets the value only once storage has it, so that no step builds on what other workers cannot read.
    /// </summary>
    public async Task WriteAsync<T>(string name, T value, CancellationToken cancel)
        where T : class, IStorable<T>
    {
        var bytes = Encode(value);
        await UploadAsync(name, bytes, cancel);
        cache.Put(name, value, bytes.Length);
    }

    public async Task<ReadOnlyMemory<byte>> DownloadAsync(string name)
    {
        using var download = (await account.Data.GetBlobClient(name).DownloadStreamingAsync()).Value;
        var bytes = GC.AllocateUninitializedArray<byte>((int)download.Details.ContentLength);
        await download.Content.ReadExactlyAsync(bytes);
        return bytes;
    }

    public Task UploadAsync(string name, ReadOnlyMemory<byte> bytes, CancellationToken cancel) =>
        account.Data.GetBlobClient(name).UploadAsync(BinaryData.FromBytes(bytes), InOneRequest, cancel);

    public Task DeleteAsync(IEnumerable<string> names, CancellationToken cancel) =>
        names.ForEachAsync(
            name =>
            {
                cache.Remove(name);
                return account.Data.DeleteBlobIfExistsAsync(
                    name,
                    DeleteSnapshotsOption.IncludeSnapshots,
                    cancellationToken: cancel
                );
            },
            cancel
        );
}
