using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using Understudy.Functions.Orchestration;
using Understudy.Storage;

namespace Understudy.Functions.Triggers;

internal sealed class UploadTrigger(DataSets dataSets, Orchestrations orchestrations, ILogger<UploadTrigger> logger)
{
    private const string Path = StorageAccount.UploadsContainer + "/{name}/{file}";

    /// <summary>
    /// The orchestration's first job stores the rows: there it cannot race a purge, and a repeated event is harmless.
    /// </summary>
    [Function(nameof(Uploaded))]
    public async Task Uploaded(
        [BlobTrigger(Path, Source = BlobTriggerSource.EventGrid, Connection = StorageAccount.Connection)]
            BlobClient blob,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancel
    )
    {
        if (DropBox.DataSetOf(blob.Name) is not { } name)
        {
            logger.IgnoredUpload();
        }
        else if (await dataSets.AdoptAsync(name, cancel) is { } state)
        {
            await orchestrations.WakeAsync(client, state);
        }
    }
}
