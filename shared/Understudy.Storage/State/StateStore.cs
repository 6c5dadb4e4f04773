using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Azure;
using Azure.Storage.Blobs.Models;

namespace Understudy.Storage.State;

/// <summary>
/// Reads and changes the one blob that says what a data set consists of. Every change is a conditional write.
/// </summary>
internal sealed class StateStore(StorageAccount account)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        IgnoreReadOnlyProperties = true,
    };

    private readonly ConcurrentDictionary<string, Stored> known = new();

    /// <summary>The state as it is now in storage, or null if there is none.</summary>
    public async Task<DataSetState?> ReadAsync(string name, CancellationToken cancel) =>
        (await FetchAsync(name, cancel))?.State;

    /// <summary>
    /// Applies <paramref name="change"/>, again if another write came between. Returning its argument or null writes
    /// nothing.
    /// </summary>
    public async Task<DataSetState?> UpdateAsync(
        string name,
        Func<DataSetState?, DataSetState?> change,
        CancellationToken cancel
    )
    {
        while (true)
        {
            var stored = await FetchAsync(name, cancel);
            var changed = change(stored?.State);
            if (changed is null || ReferenceEquals(changed, stored?.State))
            {
                return stored?.State;
            }

            try
            {
                changed = changed with { Format = Layout.Format };
                BlobRequestConditions unchanged = stored is null
                    ? new() { IfNoneMatch = ETag.All }
                    : new() { IfMatch = stored.Tag };
                var json = BinaryData.FromBytes(JsonSerializer.SerializeToUtf8Bytes(changed, Json));
                var written = await account
                    .Data.GetBlobClient(Layout.State(name))
                    .UploadAsync(json, new BlobUploadOptions { Conditions = unchanged }, cancel);
                known[name] = new(changed, written.Value.ETag);
                return changed;
            }
            catch (RequestFailedException lost) when (LostRace(lost))
            {
                continue;
            }
        }
    }

    /// <summary>Deletes the state of a data set that is being removed, unless a new one has taken its name.</summary>
    public async Task DeleteAsync(DataSetState removed, CancellationToken cancel)
    {
        if (await FetchAsync(removed.Name, cancel) is { } stored && stored.State.Id == removed.Id)
        {
            try
            {
                await account
                    .Data.GetBlobClient(Layout.State(removed.Name))
                    .DeleteAsync(conditions: new() { IfMatch = stored.Tag }, cancellationToken: cancel);
            }
            catch (RequestFailedException lost) when (LostRace(lost))
            {
                await DeleteAsync(removed, cancel);
            }
        }

        known.TryRemove(removed.Name, out _);
    }

    public async Task<List<string>> NamesAsync(CancellationToken cancel)
    {
        await account.PrepareAsync(cancel);
        return await account
            .Data.GetBlobsAsync(new GetBlobsOptions { Prefix = Layout.States }, cancel)
            .Select(blob => blob.Name[Layout.States.Length..])
            .ToListAsync(cancel);
    }

    private static bool LostRace(RequestFailedException error) =>
        error.ErrorCode == BlobErrorCode.ConditionNotMet
        || error.ErrorCode == BlobErrorCode.BlobAlreadyExists
        || error.ErrorCode == BlobErrorCode.BlobNotFound;

    private async Task<Stored?> FetchAsync(string name, CancellationToken cancel)
    {
        await account.PrepareAsync(cancel);
        var last = known.GetValueOrDefault(name);
        try
        {
            var reply = await account
                .Data.GetBlobClient(Layout.State(name))
                .DownloadContentAsync(
                    new BlobDownloadOptions { Conditions = new() { IfNoneMatch = last?.Tag } },
                    cancel
                );
            if (reply.GetRawResponse().Status == (int)HttpStatusCode.NotModified)
            {
                return last;
            }

            var state = JsonSerializer.Deserialize<DataSetState>(reply.Value.Content, Json)!;
            return state.Format <= Layout.Format
                ? known[name] = new(state, reply.Value.Details.ETag)
                : throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"A later version of Understudy stored '{name}', in format {state.Format}."
                );
        }
        catch (RequestFailedException missing) when (missing.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            known.TryRemove(name, out _);
            return null;
        }
    }

    private sealed record Stored(DataSetState State, ETag Tag);
}
