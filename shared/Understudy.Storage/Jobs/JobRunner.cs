using Microsoft.Extensions.Logging;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>Runs a step only while its job is current. A step may be delivered twice, or outlive its job.</summary>
internal sealed class JobRunner(StateStore states, Sweeper sweeper, ILogger<JobRunner> logger)
{
    /// <summary>Returns null if the job is over or has failed.</summary>
    /// <param name="round">A build step's round.</param>
    public async Task<T?> RunAsync<T>(JobRef job, int round, Func<DataSetState, Task<T>> step, CancellationToken cancel)
        where T : class?
    {
        var state = await states.ReadAsync(job.Name, cancel);
        if (!job.IsCurrentIn(state))
        {
            return null;
        }

        try
        {
            return await step(state!);
        }
        catch (Exception error) when (!StorageAccount.IsOutage(error))
        {
            await FailAsync(job, round, error, cancel);
            return null;
        }
        finally
        {
            // A step that outlived its job may have written rows that a purge has erased since.
            if (!job.IsCurrentIn(await ChangeAsync(job, now => IsHeartbeatDue(now.Run!) ? now : null, cancel)))
            {
                await sweeper.SweepAsync(job.Name, cancel);
            }
        }
    }

    public Task RunAsync(JobRef job, int round, Func<DataSetState, Task> step, CancellationToken cancel) =>
        RunAsync<object?>(
            job,
            round,
            async state =>
            {
                await step(state);
                return null;
            },
            cancel
        );

    /// <summary>Changes the state, unless the job is over or <paramref name="change"/> returns null.</summary>
    public Task<DataSetState?> ChangeAsync(
        JobRef job,
        Func<DataSetState, DataSetState?> change,
        CancellationToken cancel
    ) => states.UpdateAsync(job.Name, state => job.IsCurrentIn(state) ? change(state!)?.Beating() : null, cancel);

    private static bool IsHeartbeatDue(Run run) => DateTimeOffset.UtcNow - run.Heartbeat > TimeSpan.FromSeconds(20);

    private async Task FailAsync(JobRef job, int round, Exception error, CancellationToken cancel)
    {
        var notice = Notice.Of(error);
        var isUnexpected = error is not InvalidInputException;
        var recorded = false;

        // A late repeat of an old round finds its inputs deleted, which is no fault of the build.
        await ChangeAsync(
            job,
            state => (recorded = round >= state.Job!.Round - 1) ? state.Failing(notice, isUnexpected) : null,
            cancel
        );
        if (recorded && isUnexpected)
        {
            logger.Failed($"A job of '{job.Name}'", error);
        }
        else if (recorded)
        {
            logger.Refused(job.Name, notice.WithoutData);
        }
    }
}
