using Azure.Data.Tables;
using Understudy.Storage.State;

namespace Understudy.Storage.Deletions;

/// <summary>
/// A data set's deletion requests. Where storage has lost some, as a killed emulator or a restored backup does, an
/// instance that knows them writes them again before it answers.
/// </summary>
internal sealed class DeletionLog(TableClient table, StateStore states, DataSetState owner)
{
    private readonly AsyncLock changing = new();
    private volatile LogCopy known = new(table, owner);

    // A field, so that the next request goes on where a deadline cut the reading of a long log off.
    private LogCopy? replacement;

    /// <summary>At least every request that was acknowledged before the call.</summary>
    public async Task<Tombstones> ReadAsync(CancellationToken cancel)
    {
        var seen = known;
        var state = await seen.CompareAsync(cancel);
        if (state != CopyState.Current)
        {
            using var turn = await changing.EnterAsync(cancel);
            await (state == CopyState.Diverged && seen == known ? RejoinAsync(cancel) : known.ReadOnAsync(cancel));
        }

        return known.Tombstones;
    }

    /// <summary>Exactly the first so many requests.</summary>
    public async Task<Tombstones> ReadThroughAsync(int requests, CancellationToken cancel) =>
        (await ReadAsync(cancel)).Through(requests);

    /// <summary>Writes again what storage has lost, but does not look for newer requests.</summary>
    public async Task RestoreAsync(CancellationToken cancel)
    {
        if (!await known.IsIntactAsync(cancel))
        {
            await ReadAsync(cancel);
        }
    }

    /// <summary>Records the keys that are not deleted yet.</summary>
    /// <param name="state">Read just now, beside a reading of the log or its <see cref="RestoreAsync"/>.</param>
    /// <returns>
    /// The number of the last request that deleted one of the keys. Also the tombstones, if a write or the
    /// reading after a conflict has shown them to be current.
    /// </returns>
    public async Task<(int Request, Tombstones? Current)> AppendAsync(
        IReadOnlyCollection<ulong> keys,
        DataSetState state,
        CancellationToken cancel
    )
    {
        using var turn = await changing.EnterAsync(cancel);
        var before = known.Tombstones;
        await known.AppendAsync(before.HashesOf(keys), state.SpentRequests, DateTimeOffset.UtcNow, cancel);
        return (keys.Max(known.Tombstones.RequestOf), known.Tombstones == before ? null : known.Tombstones);
    }

    /// <summary>Reads the log anew, and adds what only this instance knows.</summary>
    private async Task RejoinAsync(CancellationToken cancel)
    {
        // A removal marks the state before it deletes requests, and those must stay deleted.
        if (await states.ReadAsync(owner.Name, cancel) is not { Removing: false } state || state.Id != owner.Id)
        {
            return;
        }

        replacement ??= new(table, owner);
        await replacement.ReadOnAsync(cancel);
        foreach (var then in known.Tombstones.History())
        {
            await replacement.AppendAsync(then.Added, spent: then.Requests - 1, then.At, cancel);
        }

        known = replacement;
        replacement = null;
    }
}
