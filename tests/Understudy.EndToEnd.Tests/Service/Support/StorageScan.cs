using System.Buffers.Text;
using System.IO.Compression;
using System.Text;
using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>
/// Everything in an account, read through its API: names, metadata, blobs, entities and messages, unzipped and decoded.
/// </summary>
internal sealed class StorageScan
{
    private readonly List<(string Place, byte[] Bytes)> contents = [];

    public static async Task<StorageScan> OfAsync(string connectionString)
    {
        var scan = new StorageScan();
        await scan.ReadBlobsAsync(new(connectionString));
        await scan.ReadTablesAsync(new(connectionString));
        await scan.ReadQueuesAsync(new(connectionString));
        return scan;
    }

    public string[] PlacesOf(byte[] marker) =>
        [.. contents.Where(item => item.Bytes.AsSpan().IndexOf(marker) >= 0).Select(item => item.Place).Distinct()];

    public string[] PlacesOf(string marker) =>
        [.. PlacesOf(Encoding.UTF8.GetBytes(marker)).Union(PlacesOf(Encoding.Unicode.GetBytes(marker)))];

    private void Add(string place, object? value)
    {
        var bytes = value as byte[] ?? Encoding.UTF8.GetBytes($"{value}");
        contents.Add((place, bytes));
        if (bytes is [0x1F, 0x8B, ..])
        {
            using var unzipped = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            Add(place, BinaryData.FromStream(unzipped).ToArray());
        }
        else if (
            bytes.Length >= 16
            && Base64.IsValid(bytes)
            && Base64.DecodeFromUtf8InPlace(bytes = [.. bytes], out var length) == 0
        )
        {
            Add(place, bytes[..length]);
        }
    }

    private async Task ReadBlobsAsync(BlobServiceClient service)
    {
        await foreach (var item in service.GetBlobContainersAsync())
        {
            var container = service.GetBlobContainerClient(item.Name);
            await foreach (var blob in container.GetBlobsAsync())
            {
                var place = $"{item.Name}/{blob.Name}";
                try
                {
                    using var download = (await container.GetBlobClient(blob.Name).DownloadStreamingAsync()).Value;
                    Add(place, (await BinaryData.FromStreamAsync(download.Content)).ToArray());
                    Add(place, string.Join(' ', download.Details.Metadata.Values.Append(place)));
                }
                catch (RequestFailedException deletedMeanwhile) when (deletedMeanwhile.Status == 404)
                {
                    continue;
                }
            }
        }
    }

    private async Task ReadTablesAsync(TableServiceClient service)
    {
        await foreach (var table in service.QueryAsync())
        {
            await foreach (var entity in service.GetTableClient(table.Name).QueryAsync<TableEntity>())
            {
                foreach (var (_, value) in entity)
                {
                    Add($"table {table.Name}", value);
                }
            }
        }
    }

    private async Task ReadQueuesAsync(QueueServiceClient service)
    {
        await foreach (var queue in service.GetQueuesAsync())
        {
            foreach (var message in (await service.GetQueueClient(queue.Name).PeekMessagesAsync(32)).Value)
            {
                Add($"queue {queue.Name}", message.Body.ToArray());
            }
        }
    }
}
