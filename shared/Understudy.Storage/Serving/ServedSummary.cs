using Understudy.Primitives;
using Understudy.Selecting;
using Understudy.Storage.Deletions;

namespace Understudy.Storage.Serving;

/// <summary>A summary in memory, with what the latest deletions leave of it.</summary>
internal sealed class ServedSummary(Summary summary)
{
    public Summary Summary => summary;

    public ServedKeys Keys { get; } = new(summary.Keys, summary.Recipe);
}

/// <summary>A summary with its reserve, ready to select.</summary>
internal sealed class ServedReserve(ReserveSource source)
{
    public ReserveSource Source => source;

    public ServedKeys Keys { get; } = new(source.Rows.Keys, source.Problem.Recipe);
}

/// <summary>The keys of the rows that answer. They are hashed once, since each deletion looks them all up.</summary>
internal sealed class ServedKeys(ulong[] rows, Recipe recipe)
{
    /// <summary>In a square, a row that is not held still shows as a column of the others.</summary>
    private readonly ulong[] keys = [.. rows, .. recipe.ColumnsOfRows.Select(column => Hashing.Key(column))];

    private volatile ulong[]? hashes;
    private volatile Survivors? latest;

    public Survivors After(Tombstones tombstones)
    {
        if (latest is { } known && known.Tombstones == tombstones)
        {
            return known;
        }

        var hashed = hashes ??= Array.ConvertAll(keys, tombstones.HashOf);
        return latest = new(tombstones, [.. keys.Where((_, row) => tombstones.ContainsHash(hashed[row]))]);
    }
}

/// <param name="Deleted">The keys that the tombstones name.</param>
internal sealed record Survivors(Tombstones Tombstones, HashSet<ulong> Deleted)
{
    /// <summary>To a request that asks nothing of its own.</summary>
    public Answer? Answer { get; set; }
}
