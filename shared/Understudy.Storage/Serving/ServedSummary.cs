using Understudy.Storage.Deletions;

namespace Understudy.Storage.Serving;

/// <summary>A summary in memory, with what the latest deletions leave of it.</summary>
internal sealed class ServedSummary(Summary summary)
{
    private volatile Survivors? latest;

    public Summary Summary => summary;

    /// <param name="warm">Gives the summary to select from. An answer that is known does not need it.</param>
    public async Task<Answer> SelectAsync(
        Snapshot now,
        IReadOnlySet<ulong> excluded,
        Func<Task<Summary>> warm,
        CancellationToken cancel
    )
    {
        var survivors = SurvivorsOf(now.Tombstones);
        var hidden = excluded.Count(key => !now.Tombstones.Contains(key));
        return hidden == 0
            ? survivors.Answer ??= (await warm()).Answer(new(survivors.Deleted, now.DeletionsUsed), cancel)
            : (await warm()).Answer(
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
