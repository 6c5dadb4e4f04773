using System.Collections.Concurrent;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>
/// A build's shards and values, in blobs, for one step. Its calls block, so the step needs a thread of its own.
/// </summary>
internal sealed class BlobWorkspace : IBuildWorkspace, IDisposable
{
    private readonly Shards shards;
    private readonly SharedNodes? sharedNodes;
    private readonly DataBlobs blobs;
    private readonly Repeats[] repeats;
    private readonly CancellationToken cancel;
    private readonly Shard[] all;
    private readonly DataSetState state;
    private readonly Writes writes = new();
    private readonly Lock writing = new();
    private readonly ConcurrentQueue<string> released = new();

    public BlobWorkspace(
        DataSetState state,
        Repeats[] repeats,
        Shards shards,
        SharedNodes sharedNodes,
        DataBlobs blobs,
        CancellationToken cancel
    )
    {
        this.repeats = repeats;
        this.shards = shards;
        this.blobs = blobs;
        this.cancel = cancel;
        this.state = state;
        all = state.Shards();
        this.sharedNodes = SharedNodes.MayOccurIn(state) ? sharedNodes : null;
        var recipe = state.ResolvedRecipe();

        // Minimums and proportions rest on a count of all groups, which new files would outdate.
        var checkpoint = recipe.Constraint.HasMinimums ? null : state.Checkpoint;
        Resumed = checkpoint is { } kept && CanResume(kept, state.Rows - kept.Rows) ? kept : null;
        Recipe = recipe with { Seed = recipe.Seed ?? Resumed?.Seed ?? state.Job!.Seed };
    }

    public Recipe Recipe { get; }

    public Checkpoint? Resumed { get; }

    public int ShardCount => all.Length - FirstShard;

    public long Repeats => RepeatsIn(all.Length);

    public string[] Released => [.. released];

    private int FirstShard => Resumed?.Shards ?? 0;

    public static string BlobOf(DataSetState state, string value) => $"{state.Folder(state.Job!.Number)}values/{value}";

    public RowBlock Shard(int shard)
    {
        int[] leftOut = [.. repeats.SelectMany(range => range.InShard[FirstShard + shard]).Order()];
        Task<RowBlock> OwnAsync() => shards.BoundAsync(all[FirstShard + shard], Recipe, leftOut);

        var reading = sharedNodes?.JoinedAsync(state, FirstShard + shard, repeats.Length, OwnAsync) ?? OwnAsync();
        return reading.WaitAsync(cancel).GetAwaiter().GetResult();
    }

    public T Read<T>(string name)
        where T : class, IStorable<T>
    {
        Flush();
        return blobs.ReadAsync<T>(BlobOf(state, name)).WaitAsync(cancel).GetAwaiter().GetResult();
    }

    public void Write<T>(string name, T value)
        where T : class, IStorable<T>
    {
        lock (writing)
        {
            writes.Add(blobs.WriteAsync(BlobOf(state, name), value, cancel));
        }
    }

    public void Release(string name) => released.Enqueue(name);

    /// <summary>Waits until storage has every value written.</summary>
    public void Flush()
    {
        lock (writing)
        {
            writes.Finish();
        }
    }

    public void Dispose() => writes.Dispose();

    // A stream cannot take back a row that a new file replaces. And its reference comes from the old rows: if those are
    // far the fewer, starting again costs little more and gives a truer one.
    private bool CanResume(Checkpoint kept, long newRows) =>
        newRows > 0 && newRows <= 2 * kept.Rows && RepeatsIn(kept.Shards) == kept.Repeats;

    private long RepeatsIn(int firstShards) =>
        repeats.Sum(range => range.InShard.Take(firstShards).Sum(rows => (long)rows.Length));
}
