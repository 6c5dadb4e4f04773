using Understudy.Storage.Deletions;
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
    ServiceSettings settings
)
{
    private static readonly TimeSpan AfterUnexpectedFailure = TimeSpan.FromSeconds(10);

    // An orchestration does not notice uploads while it waits, so longer waits are left to the upkeep timer.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    /// <summary>Claims a data set for a new orchestration, if it has none or has the one being replaced.</summary>
    public async Task<RunRef?> ClaimAsync(DataSetState seen, string? replacing, CancellationToken cancel)
    {
        var run = new RunRef(seen.Name, $"{seen.Id}-{Guid.NewGuid():N}");
        return await ClaimAsync(run, seen.Id, replacing, cancel) ? run : null;
    }

    /// <summary>Whether an orchestration would find something to do now.</summary>
    public async Task<bool> HasWorkAsync(DataSetState state, CancellationToken cancel) =>
        state.NeedsBuild
        || state.Swept < state.Jobs
        || UntilPurge(state, await live.LogOf(state).ReadAsync(cancel)) <= TimeSpan.Zero
        || (await WaitingAsync(state, cancel)).Length > 0;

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

        if (
            state.Failure is { IsUnexpected: true } failure
            && failure.At + AfterUnexpectedFailure > DateTimeOffset.UtcNow
        )
        {
            return Wait(LongestWait);
        }

        var tombstones = await live.LogOf(state).ReadAsync(cancel);
        var job = finished is { Kind: not JobKind.Build }
            ? await PurgeOrBuildAsync(state, tombstones.Through(finished.Deletions))
            : null;
        job ??= await WaitingAsync(state, cancel) is { Length: > 0 } uploads
            ? state.NextJob(JobKind.Ingest, tombstones.Requests) with
            {
                Uploads = uploads,
            }
            : await PurgeOrBuildAsync(state, tombstones);
        return job is null
            ? await RestAsync(run, state, tombstones, cancel)
            : await BeginAsync(run, state, job, cancel);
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
                        ? state with
                        {
                            Run = new(run.Instance, DateTimeOffset.UtcNow),
                            Job = null,
                        }
                        : null,
                cancel
            )
        );

    private async Task<Upload[]> WaitingAsync(DataSetState state, CancellationToken cancel) =>
        [.. (await dropBox.ListAsync(state.Name, cancel)).Where(upload => state.RefusalOf(upload) is null)];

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
        var closed = state.Job is null
            ? state
            : await ChangeAsync(run, now => now.Jobs == state.Jobs ? now with { Job = null } : null, cancel);
        if (closed is not { Job: null } || closed.Swept == closed.Jobs)
        {
            return closed;
        }

        await sweeper.SweepAsync(run.Name, cancel);
        return await ChangeAsync(
            run,
            now => now.Swept < closed.Jobs ? now with { Swept = closed.Jobs, Erased = closed.Purged } : null,
            cancel
        );
    }

    private TimeSpan UntilPurge(DataSetState state, Tombstones tombstones) =>
        tombstones.Requests <= state.Purged
            ? TimeSpan.MaxValue
            : tombstones.Through(state.Purged + 1).At.AddSeconds(settings.PurgeDelaySeconds) - DateTimeOffset.UtcNow;

    // A build reads the shards as they are, so a purge that is still waiting goes first.
    private async Task<Job?> PurgeOrBuildAsync(DataSetState state, Tombstones tombstones)
    {
        var builds = state.NeedsBuild || await repair.IsDueAsync(new(state, tombstones));
        if (tombstones.Requests > state.Purged && (builds || UntilPurge(state, tombstones) <= TimeSpan.Zero))
        {
            return state.NextJob(JobKind.Purge, tombstones.Requests);
        }

        return builds ? state.NextJob(JobKind.Build, tombstones.Requests) with { Seed = Random.Shared.Next() } : null;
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
    private async Task<Assignment?> RestAsync(
        RunRef run,
        DataSetState seen,
        Tombstones tombstones,
        CancellationToken cancel
    )
    {
        if (UntilPurge(seen, tombstones) is var untilPurge && untilPurge <= LongestWait)
        {
            return Wait(untilPurge);
        }

        var state = await states.UpdateAsync(
            run.Name,
            now => run.Owns(now) && !now!.NeedsBuild ? now with { Run = null } : null,
            cancel
        );
        if (state is not { Removing: false, Run: null })
        {
            return run.Owns(state) ? Wait(TimeSpan.Zero) : null;
        }

        var hasNews =
            (await live.LogOf(state).ReadAsync(cancel)).Requests > tombstones.Requests
            || (await WaitingAsync(state, cancel)).Length > 0;
        return hasNews && await ClaimAsync(run, seen.Id, replacing: null, cancel) ? Wait(TimeSpan.Zero) : null;
    }
}
