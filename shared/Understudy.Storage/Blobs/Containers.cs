using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace Understudy.Storage.Blobs;

internal static class Containers
{
    /// <summary>The names of the folders directly under <paramref name="prefix"/>.</summary>
    public static async Task<List<string>> FoldersAsync(
        this BlobContainerClient container,
        string prefix,
        CancellationToken cancel
    ) =>
        await container
            .GetBlobsByHierarchyAsync(new GetBlobsByHierarchyOptions { Prefix = prefix, Delimiter = "/" }, cancel)
            .Where(item => item.IsPrefix)
            .Select(item => item.Prefix[prefix.Length..^1])
            .ToListAsync(cancel);
}
