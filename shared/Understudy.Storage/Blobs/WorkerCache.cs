namespace Understudy.Storage.Blobs;

/// <summary>
/// Immutable values by name, up to a total size, the least recently used leaving first. Callers of one name share one
/// load.
/// </summary>
internal sealed class WorkerCache(ServiceSettings settings)
{
    /// <summary>
    /// Parts a blob's name from the name of something computed from it, which leaves the cache when the blob is swept.
    /// </summary>
    public const char Derived = '#';

    private readonly long capacity = (long)settings.CacheMegabytes << 20;
    private readonly Dictionary<string, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byUse = [];
    private readonly Lock guard = new();
    private long size;

    public async Task<T> GetAsync<T>(string name, Func<Task<(T Value, long Bytes)>> load)
        where T : class
    {
        var (entry, isNew) = Find(name);
        if (isNew)
        {
            try
            {
                var (value, bytes) = await load();
                Fill(entry, value, bytes);
            }
            catch (Exception error)
            {
                Remove(name);
                entry.Value.SetException(error);
            }
        }

        return (T)await entry.Value.Task;
    }

    public void Put(string name, object value, long bytes)
    {
        if (Find(name) is (var entry, IsNew: true))
        {
            Fill(entry, value, bytes);
        }
    }

    public void Remove(string name)
    {
        lock (guard)
        {
            if (entries.Remove(name, out var node))
            {
                byUse.Remove(node);
                size -= node.Value.Bytes;
            }
        }
    }

    public void RemoveWhere(Func<string, bool> isUnwanted)
    {
        lock (guard)
        {
            entries.Keys.Where(isUnwanted).ToList().ForEach(Remove);
        }
    }

    private (Entry Entry, bool IsNew) Find(string name)
    {
        lock (guard)
        {
            var isNew = !entries.TryGetValue(name, out var node);
            node ??= entries[name] = new(new(name));
            node.List?.Remove(node);
            byUse.AddLast(node);
            return (node.Value, isNew);
        }
    }

    private void Fill(Entry entry, object value, long bytes)
    {
        lock (guard)
        {
            if (entries.GetValueOrDefault(entry.Name)?.Value == entry)
            {
                entry.Bytes = bytes;
                size += bytes;
            }

            while (size > capacity)
            {
                Remove(bytes > capacity ? entry.Name : byUse.First(held => held.Bytes > 0).Name);
            }
        }

        entry.Value.SetResult(value);
    }

    private sealed class Entry(string name)
    {
        public string Name => name;

        public TaskCompletionSource<object> Value { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Bytes { get; set; }
    }
}
