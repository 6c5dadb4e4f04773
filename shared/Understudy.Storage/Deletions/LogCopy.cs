using System.Net;
using System.Runtime.InteropServices;
using Azure;
using Azure.Data.Tables;
using Understudy.Storage.State;

namespace Understudy.Storage.Deletions;

internal enum CopyState
{
    Current,
    Behind,

    /// <summary>Storage has lost the copy's last request, or has another under its number.</summary>
    Diverged,
}

/// <summary>
/// What one instance has read of a data set's deletion requests: a table entity each, numbered without gaps. One
/// insert makes a request take effect whole. One caller at a time may read on or append.
/// </summary>
internal sealed class LogCopy(TableClient table, DataSetState owner)
{
    private const int HashesInProperty = 64 * 1024 / sizeof(ulong);

    private readonly string partition = Layout.Partition(owner.Name);
    private volatile Head head = new(new(new KeyedHash(owner.Secret)), null);

    public Tombstones Tombstones => head.Tombstones;

    public async Task<CopyState> CompareAsync(CancellationToken cancel)
    {
        var seen = head;
        var requests = seen.Tombstones.Requests;
        var tags = await Task.WhenAll(TagOfAsync(requests, cancel), TagOfAsync(requests + 1, cancel));
        return tags[0] != seen.Tag ? CopyState.Diverged
            : tags[1] is not null ? CopyState.Behind
            : CopyState.Current;
    }

    /// <summary>Whether storage still has the copy's last request.</summary>
    public async Task<bool> IsIntactAsync(CancellationToken cancel)
    {
        var seen = head;
        return await TagOfAsync(seen.Tombstones.Requests, cancel) == seen.Tag;
    }

    /// <summary>Keeps what it has read if it is cancelled.</summary>
    public async Task ReadOnAsync(CancellationToken cancel)
    {
        var filter = Layout.Between(owner.Name, owner.RowKey(Tombstones.Requests + 1), owner.RowKey(int.MaxValue));
        await foreach (var entity in table.QueryAsync<TableEntity>(filter, cancellationToken: cancel))
        {
            if (entity.GetInt32("Request")!.Value != Tombstones.Requests + 1)
            {
                return;
            }

            var hashes = new List<ulong>();
            for (var part = 0; entity.GetBinary($"Hashes{part}") is { } bytes; part++)
            {
                hashes.AddRange(MemoryMarshal.Cast<byte, ulong>(bytes));
            }

            head = new(Tombstones.With([.. hashes], entity.GetDateTimeOffset("At")!.Value), entity.ETag);
        }
    }

    /// <summary>Records the hashes that the log lacks, as one request.</summary>
    /// <param name="spent">Numbers up to this are not used again. Empty requests fill those that were lost.</param>
    public async Task AppendAsync(ulong[] hashes, int spent, DateTimeOffset at, CancellationToken cancel)
    {
        while (Tombstones.Missing(hashes) is { Length: > 0 } missing)
        {
            var added = Tombstones.Requests < spent ? [] : missing;
            try
            {
                var reply = await table.AddEntityAsync(ToEntity(Tombstones.Requests + 1, added, at), cancel);
                head = new(Tombstones.With(added, at), reply.Headers.ETag);
            }
            catch (RequestFailedException taken) when (taken.Status == (int)HttpStatusCode.Conflict)
            {
                await ReadOnAsync(cancel);
            }
        }
    }

    private async Task<ETag?> TagOfAsync(int request, CancellationToken cancel)
    {
        if (request == 0)
        {
            return null;
        }

        var found = await table.GetEntityIfExistsAsync<TableEntity>(
            partition,
            owner.RowKey(request),
            ["Request"],
            cancel
        );
        return found.HasValue ? found.GetRawResponse().Headers.ETag : null;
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

    /// <param name="Tag">The last request's. It changes whenever that entity is written anew.</param>
    private sealed record Head(Tombstones Tombstones, ETag? Tag);
}
