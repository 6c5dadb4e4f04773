using System.Net.Http.Json;
using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// Tells the blob extension of each new blob, as Event Grid does in Azure, and after a start of each blob that is
/// there. The extension's own polling goes by time stamps in whole seconds, and so misses a blob that follows another
/// closely.
/// </summary>
internal sealed class EventGridStandIn(AppFunction function, string storage, WebHooks hooks)
{
    private readonly BlobContainerClient container = new(
        storage,
        ((BlobTriggerAttribute)function.Trigger).BlobPath.Split('/')[0]
    );
    private HashSet<(string Name, string ETag)> announced = [];

    public Task CreateContainerAsync(CancellationToken cancellation) =>
        container.CreateIfNotExistsAsync(cancellationToken: cancellation);

    public async Task AnnounceNewBlobsAsync(CancellationToken cancellation)
    {
        HashSet<(string, string)> present = [];
        await foreach (var blob in container.GetBlobsAsync(cancellationToken: cancellation))
        {
            string eTag = blob.Properties.ETag.ToString()!.Trim('"');
            present.Add((blob.Name, eTag));
            if (!announced.Contains((blob.Name, eTag)))
            {
                var data = new
                {
                    url = container.GetBlobClient(blob.Name).Uri.AbsoluteUri,
                    eTag,
                    blobType = $"{blob.Properties.BlobType}Blob",
                };
                await hooks.NotifyAsync(function, JsonContent.Create(new[] { new { data } }), cancellation);
            }
        }

        announced = present;
    }
}
