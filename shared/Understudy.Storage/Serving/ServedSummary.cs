using Understudy.Storage.Deletions;

namespace Understudy.Storage.Serving;

/// <summary>A summary that is kept warm, with what the latest deletions leave of it.</summary>
internal sealed class ServedSummary(Summary summary)
{
    private volatile Survivors? latest;

    public Summary Summary => summary;

    public Answer Select(Snapshot now, IReadOnlySet<ulong> excluded, CancellationToken cancel)
    {
        var survivors = SurvivorsOf(now.Tombstones);
        var hidden = excluded.Count(key => !now.Tombstones.Contains(key));
        return hidden == 0
            ? survivors.Answer ??= summary.Answer(new(survivors.Deleted, now.DeletionsUsed), cancel)
            : summary.Answer(
                new(new HashSet<ulong>([.. survivors.Deleted, .. excluded]), now.DeletionsUsed + hidden),
                cancel
            );
    }

    private Survivors SurvivorsOf(Tombstones tombstones) =>
        latest is { } known && known.Tombstones == tombstones
            ? known
            : latest = new(tombstones, [.. summary.Keys.Where(tombstones.Contains)]);

    private sealed record Survivors(Tombstones Tombstones, HashSet<ulong> Deleted)
    {
        public Answer? Answer { get; set; }
    }
}
