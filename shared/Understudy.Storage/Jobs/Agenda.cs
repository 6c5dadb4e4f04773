using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>How long it is until each kind of job is due. One that failed is not due before its pause ends.</summary>
/// <param name="hasUploads">Whether a file waits in the drop box.</param>
/// <param name="needsRepair">Whether deletions call for a build.</param>
internal sealed class Agenda(Snapshot now, ServiceSettings settings, bool hasUploads, bool needsRepair)
{
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    public TimeSpan UntilAny => Enum.GetValues<JobKind>().Min(Until);

    private DataSetState State => now.State;

    private bool HasUnpurged => now.Tombstones.Requests > State.Purged;

    private TimeSpan UntilBuildIsWanted => IfWanted(JobKind.Build, State.NeedsBuild || needsRepair);

    private TimeSpan UntilPurgeDelayEnds =>
        now.Tombstones.Through(State.Purged + 1).At.AddSeconds(settings.PurgeDelaySeconds) - DateTimeOffset.UtcNow;

    public bool IsDue(JobKind kind) => Until(kind) <= TimeSpan.Zero;

    private static TimeSpan Sooner(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;

    // A build reads the shards as they are, so a purge that is still waiting goes first.
    private TimeSpan Until(JobKind kind) =>
        kind switch
        {
            JobKind.Ingest => IfWanted(kind, hasUploads),
            JobKind.Purge when HasUnpurged => Later(
                State.PauseOf(kind),
                Sooner(UntilPurgeDelayEnds, UntilBuildIsWanted)
            ),
            JobKind.Build when !HasUnpurged => UntilBuildIsWanted,
            JobKind.Sweep => IfWanted(kind, State.Swept < State.Jobs),
            _ => Never,
        };

    private TimeSpan IfWanted(JobKind kind, bool isWanted) => isWanted ? State.PauseOf(kind) : Never;
}
