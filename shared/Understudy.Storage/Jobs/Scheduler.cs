using Microsoft.Extensions.Logging;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>
/// Gives a data set's orchestration one job at a time, in cycles: note the deletions so far, ingest the files that are
/// waiting, purge those deletions, build. So a purge follows every upload and build that began before it, and no kind
/// of work starves.
/// </summary>
internal sealed class Scheduler(
    StateStore states,
    LiveDataSets live,
    DropBox dropBox,
    Sweeper sweeper,
    Repair repair,
    ServiceSettings settings,
    ILogger<Scheduler> logger
)
{
    // An orchestration does not notice uploads while it waits, so longer waits are left to the upkeep timer.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    /// <summary>Claims a data set for a new orchestration, if it has none or has the one being replaced.</summary>
    public async Task<RunRef?> ClaimAsync(DataSetState seen, string? replacing, CancellationToken cancel)
    {
        var run = new RunRef(seen.Name, $"{seen.Id}-{Guid.NewGuid():N}");
        return await ClaimAsync(run, seen.Id, replacing, cancel) ? run : null;
    }

    /// <summary>Whether an orchestration would find something to do now.</summary>
    public async Task<bool> HasWorkAsync(DataSetState state, CancellationToken cancel)
    {
        var now = new Snapshot(state, await live.LogOf(state).ReadAsync(cancel));
        return UntilWork(now, await WaitingAsync(state, cancel)) <= TimeSpan.Zero;
    }

    /// <summary>
    /// Closes the job that the orchestration did last. Returns null when the orchestration should end.
    /// </summary>
    public async Task<Assignment?> NextAsync(RunRef run, int lastJob, CancellationToken cancel)
    {
        var state = await states.ReadAsync(run.Name, cancel);
        if (!run.Owns(state))
        {
            return null;
        }

        if (state!.Job is { } unannounced && unannounced.Number != lastJob)
        {
            return Assign(state, unannounced);
        }

        var finished = state.Job;
        state = await TidyAsync(run, state, cancel);
        if (state is null)
        {
            return null;
        }

        var now = new Snapshot(state, await live.LogOf(state).ReadAsync(cancel));
        if (
            finished is { Kind: not JobKind.Build }
            && await PurgeOrBuildAsync(new(state, now.Tombstones.Through(finished.Deletions))) is { } restOfCycle
        )
        {
            var later = now.Tombstones.Requests - restOfCycle.Deletions;
            return await BeginAsync(run, state, restOfCycle with { LaterDeletions = later }, cancel);
        }

        var uploads = await WaitingAsync(state, cancel);
        var job =
            uploads.Length > 0 && !state.IsPaused(JobKind.Ingest)
                ? state.NextJob(JobKind.Ingest, now.Tombstones.Requests) with
                {
                    Uploads = uploads,
                }
                : await PurgeOrBuildAsync(now);
        return job is null ? await RestAsync(run, now, uploads, cancel) : await BeginAsync(run, state, job, cancel);
    }

    private static Assignment Wait(TimeSpan time) => new(null, default, 0, Math.Max(0, time.TotalSeconds));

    private static Assignment Assign(DataSetState state, Job job) =>
        new(
            new(state.Name, state.Id, job.Number),
            job.Kind,
            job.Kind switch
            {
                JobKind.Ingest => job.Uploads.Length,
                JobKind.Purge => Purge.Parts(state),
                _ => Preparation.Parts(state),
            }
        );

    private async Task<bool> ClaimAsync(RunRef run, string dataSetId, string? replacing, CancellationToken cancel) =>
        run.Owns(
            await states.UpdateAsync(
                run.Name,
                state =>
                    state is { Removing: false } && state.Id == dataSetId && state.Run?.Instance == replacing
                        ? state.Interrupted() with
                        {
                            Run = new(run.Instance, DateTimeOffset.UtcNow),
                        }
                        : null,
                cancel
            )
        );

    private async Task<Upload[]> WaitingAsync(DataSetState state, CancellationToken cancel) =>
        [.. (await dropBox.ListAsync(state.Name, cancel)).Where(state.IsWaiting)];

    private async Task<DataSetState?> ChangeAsync(
        RunRef run,
        Func<DataSetState, DataSetState?> change,
        CancellationToken cancel
    )
    {
        var now = await states.UpdateAsync(
            run.Name,
            state => run.Owns(state) ? change(state!)?.Beating() : null,
            cancel
        );
        return run.Owns(now) ? now : null;
    }

    /// <summary>Deletes what finished jobs left behind. Only then is what they purged erased.</summary>
    private async Task<DataSetState?> TidyAsync(RunRef run, DataSetState state, CancellationToken cancel)
    {
        // A job that failed has closed itself.
        var closed = state.Job is not { } done
            ? state
            : await ChangeAsync(
                run,
                now => now.Job?.Number == done.Number ? now.Succeeding(done.Kind) with { Job = null } : null,
                cancel
            );
        if (closed is not { Job: null } || closed.Swept == closed.Jobs || closed.IsPaused(JobKind.Sweep))
        {
            return closed;
        }

        try
        {
            await sweeper.SweepAsync(run.Name, cancel);
        }
        catch (Exception error) when (!StorageAccount.IsOutage(error))
        {
            logger.Failed($"The sweep of '{run.Name}'", error);
            var cause = Telemetry.Describe(error);
            return await ChangeAsync(
                run,
                now => now.Failing(JobKind.Sweep, new(cause, cause), isUnexpected: true),
                cancel
            );
        }

        return await ChangeAsync(
            run,
            now =>
                now.Swept < closed.Jobs
                    ? now.Succeeding(JobKind.Sweep) with
                    {
                        Swept = closed.Jobs,
                        Erased = closed.Purged,
                    }
                    : null,
            cancel
        );
    }

    // Without reading the summary, which the other reasons for a repair would need.
    private TimeSpan UntilWork(Snapshot now, Upload[] waiting) =>
        new Agenda(now, settings, waiting.Length > 0, Repair.HasUsedHalfOfBudget(now)).UntilAny;

    private async Task<Job?> PurgeOrBuildAsync(Snapshot now)
    {
        var needsRepair = !now.State.NeedsBuild && await repair.IsDueAsync(now);
        var agenda = new Agenda(now, settings, hasUploads: false, needsRepair);
        return agenda.IsDue(JobKind.Purge) ? now.State.NextJob(JobKind.Purge, now.Tombstones.Requests)
            : agenda.IsDue(JobKind.Build)
                ? now.State.NextJob(JobKind.Build, now.Tombstones.Requests) with
                {
                    Seed = Random.Shared.Next(),
                }
            : null;
    }

    private async Task<Assignment?> BeginAsync(RunRef run, DataSetState seen, Job job, CancellationToken cancel)
    {
        var state = await ChangeAsync(
            run,
            now => now.Job is null && now.Jobs == seen.Jobs ? now.Beginning(job) : null,
            cancel
        );
        return state is null ? null
            : state.Job is { } begun ? Assign(state, begun)
            : Wait(TimeSpan.Zero);
    }

    // Whoever adds work writes it first and looks for a claim after. This gives up the claim first and looks for work
    // after, so one of the two always sees the other.
    private async Task<Assignment?> RestAsync(RunRef run, Snapshot seen, Upload[] waiting, CancellationToken cancel)
    {
        if (UntilWork(seen, waiting) is var untilWork && untilWork <= LongestWait)
        {
            return Wait(untilWork);
        }

        var state = await states.UpdateAsync(
            run.Name,
            now => run.Owns(now) && now!.Revision == seen.State.Revision ? now with { Run = null } : null,
            cancel
        );
        if (state is not { Removing: false, Run: null })
        {
            return run.Owns(state) ? Wait(TimeSpan.Zero) : null;
        }

        var hasNews =
            await live.LogOf(state).ReadAsync(cancel) != seen.Tombstones
            || (await WaitingAsync(state, cancel)).Except(waiting).Any();
        return hasNews && await ClaimAsync(run, seen.State.Id, replacing: null, cancel) ? Wait(TimeSpan.Zero) : null;
    }
}
