using System.Net;
using System.Runtime.InteropServices;
using Azure;
using Azure.Data.Tables;
using Understudy.Storage.State;

namespace Understudy.Storage.Deletions;

/// <summary>
/// A data set's deletion requests, one table entity each, numbered without gaps. One insert makes a request take effect
/// whole, and one look for the next number shows whether this instance has seen them all.
/// </summary>
internal sealed class DeletionLog(TableClient table, DataSetState owner)
{
    private const int HashesInProperty = 64 * 1024 / sizeof(ulong);

    private readonly string partition = Layout.Partition(owner.Name);
    private readonly Turnstile writing = new();
    private readonly Lock extending = new();
    private volatile Tombstones known = new(new KeyedHash(owner.Secret));

    /// <summary>At least every request that was acknowledged before the call.</summary>
    public async Task<Tombstones> ReadAsync(CancellationToken cancel)
    {
        var next = known.Requests + 1;
        if (await IsStoredAsync(next, cancel))
        {
            await ReadFromAsync(next, cancel);
        }

        return known;
    }

    /// <summary>Exactly the first so many requests.</summary>
    public async Task<Tombstones> ReadThroughAsync(int requests, CancellationToken cancel) =>
        (known.Requests >= requests ? known : await ReadAsync(cancel)).Through(requests);

    /// <summary>
    /// Records the keys that are not deleted yet. Returns the number of the last request that deleted one of the keys.
    /// </summary>
    public async Task<int> AppendAsync(IReadOnlyCollection<ulong> keys, CancellationToken cancel)
    {
        using var turn = await writing.EnterAsync(cancel);
        await RestoreAsync(known, cancel);
        for (var seen = known; seen.Missing(keys) is { Length: > 0 } hashes; seen = known)
        {
            var (request, now) = (seen.Requests + 1, DateTimeOffset.UtcNow);
            try
            {
                await table.AddEntityAsync(ToEntity(request, hashes, now), cancel);
                Extend(request, hashes, now);
            }
            catch (RequestFailedException taken) when (taken.Status == (int)HttpStatusCode.Conflict)
            {
                await ReadFromAsync(request, cancel);
            }
        }

        return keys.Max(known.RequestOf);
    }

    private async Task<bool> IsStoredAsync(int request, CancellationToken cancel) =>
        (
            await table.GetEntityIfExistsAsync<TableEntity>(partition, owner.RowKey(request), ["Request"], cancel)
        ).HasValue;

    /// <summary>
    /// Writes again the requests that storage has lost, as a killed emulator or a restored backup does. A request
    /// written after a gap would be hidden from every other instance.
    /// </summary>
    private async Task RestoreAsync(Tombstones latest, CancellationToken cancel)
    {
        var lost = new Stack<Tombstones>();
        for (
            var then = latest;
            then.Requests > 0 && !await IsStoredAsync(then.Requests, cancel);
            then = then.Through(then.Requests - 1)
        )
        {
            lost.Push(then);
        }

        foreach (var then in lost)
        {
            await table.AddEntityAsync(ToEntity(then.Requests, then.Added, then.At), cancel);
        }
    }

    private TableEntity ToEntity(int request, ulong[] hashes, DateTimeOffset at)
    {
        var entity = new TableEntity(partition, owner.RowKey(request))
        {
            ["Format"] = Layout.Format,
            ["Request"] = request,
            ["At"] = at,
        };
        foreach (var (part, chunk) in hashes.Chunk(HashesInProperty).Index())
        {
            entity[$"Hashes{part}"] = MemoryMarshal.AsBytes(chunk.AsSpan()).ToArray();
        }

        return entity;
    }

    private async Task ReadFromAsync(int first, CancellationToken cancel)
    {
        var filter = Layout.Between(owner.Name, owner.RowKey(first), owner.RowKey(int.MaxValue));
        await foreach (var entity in table.QueryAsync<TableEntity>(filter, cancellationToken: cancel))
        {
            var hashes = new List<ulong>();
            for (var part = 0; entity.GetBinary($"Hashes{part}") is { } bytes; part++)
            {
                hashes.AddRange(MemoryMarshal.Cast<byte, ulong>(bytes));
            }

            Extend(entity.GetInt32("Request")!.Value, [.. hashes], entity.GetDateTimeOffset("At")!.Value);
        }
    }

    private void Extend(int request, ulong[] hashes, DateTimeOffset at)
    {
        lock (extending)
        {
            known = request == known.Requests + 1 ? known.With(hashes, at) : known;
        }
    }
}
