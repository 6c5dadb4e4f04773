using System.Collections.Concurrent;
using Understudy.Storage.Blobs;
using Understudy.Storage.Deletions;
using Understudy.Storage.State;

namespace Understudy.Storage.Serving;

/// <summary>
/// Gives each request a snapshot that was read after the request began. Requests that wait together share one reading.
/// </summary>
internal sealed class LiveDataSets(StorageAccount account, StateStore states, WorkerCache cache)
{
    private readonly ConcurrentDictionary<string, Watch> watches = new();
    private readonly ConcurrentDictionary<string, DeletionLog> logs = new();

    public async Task<Snapshot> ReadAsync(string name, CancellationToken cancel) =>
        await FindAsync(name, cancel) ?? throw RefusalException.NoDataSet(name);

    public async Task<Snapshot?> FindAsync(string name, CancellationToken cancel)
    {
        Layout.RequireDataSetName(name);
        var watch = watches.GetOrAdd(name, _ => new());
        var begunBefore = Volatile.Read(ref watch.Begun);
        using var deadline = account.Deadline(isFirst: watch.Latest is null, cancel);
        using var turn = await watch.Reading.EnterAsync(deadline.Token);
        if (watch.Finished <= begunBefore)
        {
            var reading = Interlocked.Increment(ref watch.Begun);
            var before = watch.Latest?.State;
            var now = await RefreshAsync(name, watch.Latest?.State, deadline.Token);
            watch.Latest = now;
            watch.Finished = reading;
            Forget(name, before, now?.State);
        }

        return watch.Latest;
    }

    public DeletionLog LogOf(DataSetState state) => logs.GetOrAdd(state.Id, _ => new(account.Deletions, states, state));

    private async Task<Snapshot?> RefreshAsync(string name, DataSetState? expected, CancellationToken cancel)
    {
        var reading = states.ReadAsync(name, cancel);
        var guess = expected is null ? null : LogOf(expected).ReadAsync(cancel);
        await Task.WhenAll(reading, guess ?? Task.CompletedTask);
        if (await reading is not { Removing: false } state)
        {
            return null;
        }

        // The two were read side by side, so the state may reflect a later request than the tombstones do.
        var tombstones =
            state.Id == expected?.Id && (await guess!).Requests >= state.Purged
                ? await guess
                : await LogOf(state).ReadAsync(cancel);
        return new(state, tombstones);
    }

    private void Forget(string name, DataSetState? before, DataSetState? now)
    {
        if (before?.Summary is { } old && old.Blob != now?.Summary?.Blob)
        {
            cache.RemoveWhere(key => key.StartsWith(old.Blob, StringComparison.Ordinal));
        }

        if (before is not null && before.Id != now?.Id)
        {
            logs.TryRemove(before.Id, out _);
            cache.RemoveWhere(key => key.StartsWith(before.Folder(), StringComparison.Ordinal));
        }

        if (now is null)
        {
            watches.TryRemove(name, out _);
        }
    }

    private sealed class Watch
    {
        public long Begun;

        public AsyncLock Reading { get; } = new();

        public long Finished { get; set; }

        public Snapshot? Latest { get; set; }
    }
}
