using System.Net;
using Understudy.Storage.Deletions;
using Understudy.Storage.State;

namespace Understudy.Storage.Serving;

/// <summary>A data set at one moment.</summary>
internal sealed record Snapshot(DataSetState State, Tombstones Tombstones)
{
    /// <summary>The distinct ids deleted since the current summary's build began.</summary>
    public int DeletionsUsed => State.Summary is { } summary ? Math.Max(0, Tombstones.Count - summary.DeletedIds) : 0;

    public CurrentSummary RequireSummary() =>
        State.Summary
        ?? throw new RefusalException(
            HttpStatusCode.Conflict,
            $"The data set '{State.Name}' has no summary yet. Upload a file and wait until its state is 'ready'."
        );
}
