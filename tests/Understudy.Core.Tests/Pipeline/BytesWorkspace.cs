using System.Collections.Concurrent;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

/// <summary>
/// Keeps a build's values as bytes, as the service does, and insists that a name is always given the same ones.
/// </summary>
internal sealed class BytesWorkspace(IReadOnlyList<RowBlock> shards) : IBuildWorkspace
{
    private readonly ConcurrentDictionary<string, byte[]> values = new();
    private readonly ConcurrentBag<string> released = [];

    public int ShardCount => shards.Count;

    /// <summary>The rows in order, cut at random places; some shards may be empty.</summary>
    public static RowBlock[] Cut(RowBlock block, int shards, Random random)
    {
        int[] cuts =
        [
            0,
            .. Enumerable.Range(1, shards - 1).Select(_ => random.Next(block.Count + 1)).Order(),
            block.Count,
        ];
        return
        [
            .. Enumerable.Range(0, shards).Select(shard => block.Take(block.AllRows()[cuts[shard]..cuts[shard + 1]])),
        ];
    }

    /// <summary>Runs every task and fold twice, the tasks backwards, as an orchestration that retries might.</summary>
    public (Summary Summary, StreamCheckpoint? Checkpoint, List<BuildPlan> Plans) BuildWithRetries(
        Recipe recipe,
        BuildShape shape,
        StreamCheckpoint? resume = null
    )
    {
        List<BuildPlan> plans = [Build.Start(this, recipe, resume, shape)];
        while (plans[^1] is { Tasks.Length: > 0 } plan)
        {
            foreach (var task in plan.Tasks.Reverse().Concat(plan.Tasks))
            {
                Build.Run(this, task, default);
            }

            Build.Fold(this, plan, default);
            plans.Add(Build.Fold(this, plan, default));
            while (released.TryTake(out var name))
            {
                values.TryRemove(name, out _);
            }
        }

        return (Build.Result(this, plans[^1]), Build.Checkpoint(this, plans[^1]), plans);
    }

    public RowBlock Shard(int shard) => shards[shard];

    public T Read<T>(string name)
        where T : class, IStorable<T>
    {
        var reader = new ByteReader(values[name]);
        var value = T.Read(reader);
        Assert.True(reader.AtEnd);
        return value;
    }

    public void Write<T>(string name, T value)
        where T : class, IStorable<T>
    {
        var writer = new ByteWriter();
        value.Write(writer);
        Assert.True(values.GetOrAdd(name, writer.Written.ToArray()).AsSpan().SequenceEqual(writer.Written.Span), name);
    }

    public void Release(string name) => released.Add(name);
}
