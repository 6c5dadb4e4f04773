using System.Collections.Concurrent;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>A build's workspace in process: values are kept as they are, and never serialized.</summary>
internal sealed class MemoryWorkspace(IReadOnlyList<RowBlock> shards) : IBuildWorkspace
{
    private readonly ConcurrentDictionary<string, object> values = new();

    public int ShardCount => shards.Count;

    public bool HoldsShards => true;

    public RowBlock Shard(int shard) => shards[shard];

    public T Read<T>(string name)
        where T : class, IStorable<T> => (T)values[name];

    public void Write<T>(string name, T value)
        where T : class, IStorable<T> => values[name] = value;

    public void Release(string name) => values.TryRemove(name, out _);
}
