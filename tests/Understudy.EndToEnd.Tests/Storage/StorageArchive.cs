using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using Understudy.Storage;

namespace Understudy.EndToEnd.Tests.Storage;

/// <summary>
/// The service's blobs and tables as a zip file: an entry a blob, and an entry a table, with each value as "Type:text".
/// </summary>
internal static class StorageArchive
{
    private const string Blobs = "blobs/";

    public static async Task SaveAsync(StorageAccount account, string path)
    {
        await using var zip = await ZipFile.OpenAsync(path, ZipArchiveMode.Create);
        await foreach (var blob in account.Data.GetBlobsAsync())
        {
            await using var entry = await zip.CreateEntry(Blobs + blob.Name).OpenAsync();
            await entry.WriteAsync((await account.Data.GetBlobClient(blob.Name).DownloadContentAsync()).Value.Content);
        }

        foreach (var table in new[] { account.Deletions, account.Buckets })
        {
            await using var entry = await zip.CreateEntry($"{table.Name}.json").OpenAsync();
            await JsonSerializer.SerializeAsync(
                entry,
                table
                    .Query<TableEntity>()
                    .Select(entity =>
                        entity
                            .Where(property => property.Key is not ("Timestamp" or "odata.etag"))
                            .ToDictionary(property => property.Key, property => ToText(property.Value))
                    )
            );
        }
    }

    public static async Task RestoreAsync(StorageAccount account, string path)
    {
        await account.PrepareAsync(default);
        await using var zip = await ZipFile.OpenReadAsync(path);
        foreach (var entry in zip.Entries.Where(entry => entry.FullName.StartsWith(Blobs, StringComparison.Ordinal)))
        {
            await account.Data.UploadBlobAsync(
                entry.FullName[Blobs.Length..],
                await BinaryData.FromStreamAsync(await entry.OpenAsync())
            );
        }

        foreach (var table in new[] { account.Deletions, account.Buckets })
        {
            await using var json = await zip.GetEntry($"{table.Name}.json")!.OpenAsync();
            foreach (var entity in JsonSerializer.Deserialize<Dictionary<string, string>[]>(json)!)
            {
                await table.AddEntityAsync(
                    new TableEntity(entity.ToDictionary(property => property.Key, property => FromText(property.Value)))
                );
            }
        }
    }

    private static string ToText(object value) =>
        $"{value.GetType().Name}:"
        + value switch
        {
            byte[] bytes => Convert.ToBase64String(bytes),
            DateTimeOffset time => time.ToString("O"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static object FromText(string text) =>
        text.Split(':', 2) switch
        {
            ["Byte[]", var bytes] => Convert.FromBase64String(bytes),
            [nameof(DateTimeOffset), var time] => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture),
            var parts => Convert.ChangeType(parts[1], Enum.Parse<TypeCode>(parts[0]), CultureInfo.InvariantCulture),
        };
}
