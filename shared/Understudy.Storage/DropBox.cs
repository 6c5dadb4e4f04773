using System.Globalization;
using System.Net;
using Azure;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage;

/// <summary>The container where files wait until their rows are stored.</summary>
internal sealed class DropBox(StorageAccount account)
{
    private const string Received = "received";
    private const int BlockBytes = 8 << 20;

    /// <summary>The data set that a blob of the container belongs to, or null if its path names none.</summary>
    public static string? DataSetOf(string path) =>
        path.Split('/', 2) is [var name, not ""] && Layout.IsDataSetName(name) ? name : null;

    public Task PutAsync(string name, string file, Stream body, CancellationToken cancel)
    {
        var options = new BlobUploadOptions
        {
            Metadata = Stamp(),
            TransferOptions = new()
            {
                InitialTransferSize = BlockBytes,
                MaximumTransferSize = BlockBytes,
                MaximumConcurrency = 2,
            },
        };
        return account.Uploads.GetBlobClient(Layout.UploadsOf(name) + file).UploadAsync(body, options, cancel);
    }

    /// <summary>Nothing shows in the container until the last part joins them all.</summary>
    public async Task PutPartAsync(string name, string file, FilePart part, Stream body, CancellationToken cancel)
    {
        using var block = new MemoryStream();
        await body.CopyToAsync(block, cancel);
        if (block.Length == 0)
        {
            throw new InvalidInputException("A part may not be empty.");
        }

        block.Position = 0;
        var blob = account.Uploads.GetBlockBlobClient(Layout.UploadsOf(name) + file);
        await blob.StageBlockAsync(part.BlockId, block, cancellationToken: cancel);
        try
        {
            if (part.IsLast)
            {
                await blob.CommitBlockListAsync(part.AllBlockIds, new() { Metadata = Stamp() }, cancel);
            }
        }
        catch (RequestFailedException missing) when (missing.ErrorCode == BlobErrorCode.InvalidBlockList)
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"A part of {file} is missing, or another file of its name came between. Send all parts again."
            );
        }
    }

    /// <summary>A data set's files, the earliest first.</summary>
    public async Task<Upload[]> ListAsync(string name, CancellationToken cancel)
    {
        await account.PrepareAsync(cancel);
        var prefix = Layout.UploadsOf(name);
        return await account
            .Uploads.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix, Traits = BlobTraits.Metadata }, cancel)
            .Where(blob => blob.Name.Length > prefix.Length)
            .OrderBy(ArrivalOf)
            .Select(blob => new Upload(
                blob.Name[prefix.Length..],
                $"{blob.Properties.ETag}".Trim('"'),
                blob.Properties.ContentLength ?? 0
            ))
            .ToArrayAsync(cancel);
    }

    /// <summary>The data sets that have a file here.</summary>
    public async Task<List<string>> NamesAsync(CancellationToken cancel)
    {
        await account.PrepareAsync(cancel);
        return (await account.Uploads.FoldersAsync("", cancel)).FindAll(Layout.IsDataSetName);
    }

    /// <summary>
    /// Deletes the receipts, named after the files, by which the blob trigger remembers a data set's uploads.
    /// </summary>
    public async Task ForgetAsync(string name, CancellationToken cancel)
    {
        if (await account.Host.ExistsAsync(cancel))
        {
            var path = $"\"/{StorageAccount.UploadsContainer}/{Layout.UploadsOf(name)}";
            var receipts = await account
                .Host.GetBlobsAsync(new GetBlobsOptions { Prefix = "blobreceipts/" }, cancel)
                .Where(blob => blob.Name.Contains(path, StringComparison.Ordinal))
                .ToListAsync(cancel);
            await receipts.ForEachAsync(DeleteReceiptAsync, cancel);
        }

        async Task DeleteReceiptAsync(BlobItem receipt)
        {
            try
            {
                await account.Host.DeleteBlobAsync(receipt.Name, cancellationToken: cancel);
            }
            catch (RequestFailedException error)
                when (error.Status is (int)HttpStatusCode.NotFound or (int)HttpStatusCode.PreconditionFailed)
            {
                // Gone already, or leased by a trigger that is running now.
            }
        }
    }

    /// <summary>A seekable stream that fails if the file is replaced meanwhile.</summary>
    public Task<Stream> OpenAsync(string name, Upload upload, CancellationToken cancel) =>
        account
            .Uploads.GetBlobClient(Layout.UploadsOf(name) + upload.Name)
            .OpenReadAsync(
                new BlobOpenReadOptions(allowModifications: false)
                {
                    BufferSize = BlockBytes,
                    Conditions = Unchanged(upload),
                },
                cancel
            );

    /// <summary>Deletes the file, unless another has taken its name.</summary>
    public async Task DeleteAsync(string name, Upload upload, CancellationToken cancel)
    {
        try
        {
            await account.Uploads.DeleteBlobAsync(
                Layout.UploadsOf(name) + upload.Name,
                DeleteSnapshotsOption.IncludeSnapshots,
                Unchanged(upload),
                cancel
            );
        }
        catch (RequestFailedException error) when (IsGoneOrReplaced(error))
        {
            return;
        }
        catch (RequestFailedException error) when (!StorageAccount.IsOutage(error))
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"{upload.Name} cannot be deleted from '{StorageAccount.UploadsContainer}'. "
                    + (error.ErrorCode == BlobErrorCode.LeaseIdMissing ? "It is leased." : Telemetry.Describe(error))
            );
        }
    }

    // A blob's own time is in whole seconds, too coarse to tell which of two files is the later.
    private static Dictionary<string, string> Stamp() => new() { [Received] = DateTimeOffset.UtcNow.ToString("O") };

    private static bool IsGoneOrReplaced(RequestFailedException error) =>
        error.Status == (int)HttpStatusCode.NotFound || error.ErrorCode == BlobErrorCode.ConditionNotMet;

    private static BlobRequestConditions Unchanged(Upload upload) => new() { IfMatch = new ETag($"\"{upload.Tag}\"") };

    // A copy of a blob brings its metadata along, so the stamp only refines the blob's own time.
    private static DateTimeOffset ArrivalOf(BlobItem blob)
    {
        var modified = blob.Properties.LastModified!.Value;
        return
            blob.Metadata.TryGetValue(Received, out var text)
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var stamp)
            && stamp > modified
            && stamp < modified.AddSeconds(2)
            ? stamp
            : modified;
    }
}
