using System.Globalization;
using System.Net;
using Understudy.Storage.Jobs;
using Understudy.Storage.Serving;

namespace Understudy.Storage.Deletions;

/// <summary>
/// Records deletions and follows them. A receipt is the key of the last request that deleted one of its ids.
/// </summary>
internal sealed class Receipts(StorageAccount account, LiveDataSets live, Sweeper sweeper)
{
    /// <summary>Returns once the ids' tombstones are stored, with a snapshot that has them.</summary>
    public async Task<(string Receipt, Snapshot Now)> IssueAsync(
        string name,
        IReadOnlyCollection<ulong> keys,
        CancellationToken cancel
    )
    {
        if (keys.Count == 0)
        {
            throw new InvalidInputException("""The body must be { "ids": ["id", …] }, with at least one id.""");
        }

        // The state after the write shows whether the data set was removed meanwhile.
        var state = await live.BeforeDeletionAsync(name, cancel);
        while (true)
        {
            using var deadline = account.Deadline(cancel);
            var (request, tombstones) = await live.LogOf(state).AppendAsync(keys, state, deadline.Token);
            var now = await live.AfterDeletionAsync(state, tombstones, cancel);
            if (now?.State.Id == state.Id)
            {
                return (state.RowKey(request), now);
            }

            await sweeper.SweepDeletionsAsync(name, cancel);
            state = now?.State ?? throw RefusalException.NoDataSet(name);
        }
    }

    public async Task<bool> IsErasedAsync(string name, string receipt, CancellationToken cancel)
    {
        var (state, tombstones) = await live.ReadAsync(name, cancel);
        return
            int.TryParse(receipt.AsSpan(receipt.LastIndexOf('-') + 1), CultureInfo.InvariantCulture, out var request)
            && receipt == state.RowKey(request)
            && request >= 1
            && request <= tombstones.Requests
            ? request <= state.Erased
            : throw new RefusalException(HttpStatusCode.NotFound, $"The data set '{name}' issued no such receipt.");
    }
}
