using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>
/// Deletes what a data set's state does not name, and the uploads that it has stored. Any instance may sweep at any
/// time: it lists first and reads the state after, and only the current job, whose folder is spared, can make the state
/// name something new.
/// </summary>
internal sealed class Sweeper(
    StorageAccount account,
    StateStore states,
    DataBlobs blobs,
    WorkerCache cache,
    DropBox dropBox
)
{
    public async Task SweepAsync(string name, CancellationToken cancel)
    {
        var prefix = Layout.DataOf(name);
        var listed = await account
            .Data.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, cancel)
            .Select(blob => blob.Name)
            .ToListAsync(cancel);
        var buckets = await RowKeysAsync(account.Buckets, name, cancel);
        var state = await LivingAsync(name, cancel);
        var named = state?.Blobs().ToHashSet() ?? [];
        var working = state?.Job is { } job ? state.Folder(job.Number) : null;
        bool IsLeftOver(string blob) => !named.Contains(blob) && !StartsWith(blob, working);

        await blobs.DeleteAsync(listed.Where(IsLeftOver), cancel);
        cache.RemoveWhere(key => StartsWith(key, prefix) && IsLeftOver(key.Split(WorkerCache.Derived)[0]));
        string[] wanted =
        [
            .. new[] { state?.Summary?.Job, state?.Job?.Number }.OfType<int>().Select(build => state!.RowKey(build)),
        ];
        await DeleteAsync(
            account.Buckets,
            name,
            buckets.Where(key => !wanted.Any(start => StartsWith(key, start))),
            cancel
        );
        if (state is not null)
        {
            await DeleteAsync(name, (await dropBox.ListAsync(name, cancel)).Where(state.HasStored), cancel);
        }
    }

    /// <summary>Deletes the deletion requests of earlier data sets of this name.</summary>
    public async Task SweepDeletionsAsync(string name, CancellationToken cancel)
    {
        var requests = await RowKeysAsync(account.Deletions, name, cancel);
        var state = await LivingAsync(name, cancel);
        await DeleteAsync(account.Deletions, name, requests.Where(key => !StartsWith(key, state?.Id)), cancel);
    }

    /// <summary>
    /// Deletes all of a data set that is marked as being removed, and its state last, so that a crash cannot strand the
    /// rest.
    /// </summary>
    public async Task FinishRemovalAsync(DataSetState removed, CancellationToken cancel)
    {
        var uploads = await dropBox.ListAsync(removed.Name, cancel);
        if ((await states.ReadAsync(removed.Name, cancel))?.Id == removed.Id)
        {
            await SweepAsync(removed.Name, cancel);
            await SweepDeletionsAsync(removed.Name, cancel);
            await DeleteAsync(removed.Name, uploads, cancel);
            await dropBox.ForgetAsync(removed.Name, cancel);
            await states.DeleteAsync(removed, cancel);
        }
    }

    /// <summary>The names that have data, whether or not they still have a state.</summary>
    public Task<List<string>> NamesAsync(CancellationToken cancel) => account.Data.FoldersAsync(Layout.Data, cancel);

    private static bool StartsWith(string text, string? start) =>
        start is not null && text.StartsWith(start, StringComparison.Ordinal);

    private static async Task<List<string>> RowKeysAsync(TableClient table, string name, CancellationToken cancel) =>
        await table
            .QueryAsync<TableEntity>(Layout.Between(name, "0", "z"), select: ["RowKey"], cancellationToken: cancel)
            .Select(entity => entity.RowKey)
            .ToListAsync(cancel);

    private static Task DeleteAsync(
        TableClient table,
        string name,
        IEnumerable<string> rowKeys,
        CancellationToken cancel
    ) => table.DeleteAllAsync(rowKeys.Select(key => new TableEntity(Layout.Partition(name), key)), cancel);

    private Task DeleteAsync(string name, IEnumerable<Upload> uploads, CancellationToken cancel) =>
        uploads.ForEachAsync(upload => dropBox.DeleteAsync(name, upload, cancel), cancel);

    private async Task<DataSetState?> LivingAsync(string name, CancellationToken cancel) =>
        await states.ReadAsync(name, cancel) is { Removing: false } state ? state : null;
}
