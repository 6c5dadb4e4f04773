using System.Collections.Concurrent;

namespace Understudy.Storage.Deletions;

/// <summary>
/// The ids that a data set's first <see cref="Requests"/> deletion requests named, as keyed hashes. Immutable.
/// </summary>
internal sealed class Tombstones
{
    private readonly KeyedHash hash;

    // Shared with the later tombstones of the same log, which only add higher request numbers.
    private readonly ConcurrentDictionary<ulong, int> requestOf;
    private readonly Tombstones? earlier;

    public Tombstones(KeyedHash hash)
    {
        this.hash = hash;
        requestOf = new();
    }

    private Tombstones(Tombstones earlier, ulong[] added, DateTimeOffset at)
    {
        hash = earlier.hash;
        requestOf = earlier.requestOf;
        this.earlier = earlier;
        Requests = earlier.Requests + 1;
        Count = earlier.Count + added.Length;
        At = at;
        Added = added;
    }

    public int Requests { get; }

    /// <summary>The distinct ids.</summary>
    public int Count { get; }

    /// <summary>When the last request was made.</summary>
    public DateTimeOffset At { get; }

    /// <summary>The hashes of the last request.</summary>
    public ulong[] Added { get; } = [];

    public bool Contains(ulong key) => RequestOf(key) > 0;

    /// <summary>The number of the request that deleted the row, or 0.</summary>
    public int RequestOf(ulong key) => Count > 0 ? RequestOfHash(hash.Of(key)) : 0;

    public ulong HashOf(ulong key) => hash.Of(key);

    public bool ContainsHash(ulong hashed) => RequestOfHash(hashed) > 0;

    public ulong[] HashesOf(IEnumerable<ulong> keys) => [.. keys.Select(hash.Of).Distinct()];

    /// <summary>Those of the hashes that are not deleted yet.</summary>
    public ulong[] Missing(ulong[] hashes) => Array.FindAll(hashes, hashed => RequestOfHash(hashed) == 0);

    /// <summary>The tombstones as they were after each request, the earliest first.</summary>
    public IEnumerable<Tombstones> History()
    {
        var history = new Stack<Tombstones>();
        for (var then = this; then.earlier is not null; then = then.earlier)
        {
            history.Push(then);
        }

        return history;
    }

    /// <summary>The tombstones as they were after so many requests.</summary>
    public Tombstones Through(int requests)
    {
        var then = this;
        while (then.Requests > requests)
        {
            then = then.earlier!;
        }

        return then;
    }

    /// <summary>Adds the next request. Only the latest tombstones of a log may be extended.</summary>
    public Tombstones With(ulong[] hashes, DateTimeOffset at)
    {
        foreach (var added in hashes)
        {
            requestOf[added] = Requests + 1;
        }

        return new(this, hashes, at);
    }

    private int RequestOfHash(ulong hashed) =>
        requestOf.TryGetValue(hashed, out var request) && request <= Requests ? request : 0;
}
