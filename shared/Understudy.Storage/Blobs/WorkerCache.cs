namespace Understudy.Storage.Blobs;

/// <summary>
/// Immutable values by name, up to a total size. The one whose size times its time unused is greatest leaves first, so
/// that a few large values do not push out many small ones. Callers of one name share one load.
/// </summary>
internal sealed class WorkerCache(ServiceSettings settings)
{
    /// <summary>
    /// Parts a blob's name from the name of something computed from it, which leaves the cache when the blob is swept.
    /// </summary>
    public const char Derived = '#';

    // Left to itself, the collector lets dropped values pile up to more than the cache's own size.
    private const long DroppedBytesPerCollection = 128 << 20;

    private readonly long capacity = (long)settings.CacheMegabytes << 20;
    private readonly Dictionary<string, Entry> entries = [];
    private readonly Lock guard = new();
    private long size;
    private long uses;
    private long droppedBytes;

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
            if (entries.Remove(name, out var entry))
            {
                size -= entry.Bytes;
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
            var isNew = !entries.TryGetValue(name, out var entry);
            entry ??= entries[name] = new(name);
            entry.LastUse = uses++;
            return (entry, isNew);
        }
    }

    private void Fill(Entry entry, object value, long bytes)
    {
        lock (guard)
        {
            if (entries.GetValueOrDefault(entry.Name) == entry)
            {
                entry.Bytes = bytes;
                size += bytes;
            }

            while (size > capacity)
            {
                var dropped = bytes > capacity ? entry : entries.Values.Where(held => held != entry).MaxBy(Burden)!;
                Remove(dropped.Name);
                droppedBytes += dropped.Bytes;
            }

            if (droppedBytes >= DroppedBytesPerCollection)
            {
                droppedBytes = 0;
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
            }
        }

        entry.Value.SetResult(value);
    }

    private double Burden(Entry entry) => (double)entry.Bytes * (uses - entry.LastUse);

    private sealed class Entry(string name)
    {
        public string Name => name;

        public TaskCompletionSource<object> Value { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Bytes { get; set; }

        public long LastUse { get; set; }
    }
}
