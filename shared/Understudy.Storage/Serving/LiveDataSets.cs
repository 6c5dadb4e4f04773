using System.Collections.Concurrent;
using Understudy.Storage.Blobs;
using Understudy.Storage.Deletions;
using Understudy.Storage.State;

namespace Understudy.Storage.Serving;

/// <summary>
/// Gives each request a snapshot that was read after the request began. Readers that wait together share one reading.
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

    /// <summary>The state to record a deletion in. The write itself will run into any newer request.</summary>
    public async Task<DataSetState> BeforeDeletionAsync(string name, CancellationToken cancel)
    {
        if (watches.GetValueOrDefault(name)?.Latest?.State is { } last)
        {
            using var deadline = account.Deadline(cancel);
            var reading = states.ReadAsync(name, deadline.Token);
            await Task.WhenAll(reading, LogOf(last).RestoreAsync(deadline.Token));
            if (ReferenceEquals(await reading, last))
            {
                return last;
            }
        }

        return (await ReadAsync(name, cancel)).State;
    }

    /// <summary>A snapshot after a deletion. If the log is known to be current, only the state is read.</summary>
    public async Task<Snapshot?> AfterDeletionAsync(DataSetState before, Tombstones? current, CancellationToken cancel)
    {
        using var deadline = account.Deadline(cancel);
        var state = current is null ? null : await states.ReadAsync(before.Name, deadline.Token);
        return state is { Removing: false } && state.Id == before.Id && state.Purged <= current!.Requests
            ? new(state, current)
            : await FindAsync(before.Name, cancel);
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
