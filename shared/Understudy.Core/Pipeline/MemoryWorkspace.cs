using System.Collections.Concurrent;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>A build's workspace in process: values are kept as they are, and never serialized.</summary>
internal sealed class MemoryWorkspace(IReadOnlyList<RowBlock> shards) : IBuildWorkspace
{
    private readonly ConcurrentDictionary<string, object> values = new();

    /// <summary>Lets the owner of the shards drop them, to make room for rehearsal.</summary>
    public Action? OnShardsReleased { get; init; }

    public int ShardCount => shards.Count;

    public bool HoldsShards => true;

    public RowBlock Shard(int shard) => shards[shard];

    public T Read<T>(string name)
        where T : class, IStorable<T> => (T)values[name];

    public void Write<T>(string name, T value)
        where T : class, IStorable<T> => values[name] = value;

    public void Release(string name) => values.TryRemove(name, out _);

    public void ReleaseShards()
    {
        // Only names are held here, so that the owner's collection finds no filing alive.
        Array.ForEach(FilingNames(), Release);
        OnShardsReleased?.Invoke();
    }

    private string[] FilingNames() => [.. values.Where(value => value.Value is Filing).Select(value => value.Key)];
}
