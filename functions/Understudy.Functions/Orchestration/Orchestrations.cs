using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using Understudy.Storage;
using Understudy.Storage.Jobs;
using Understudy.Storage.State;

namespace Understudy.Functions.Orchestration;

/// <summary>Starts, replaces and forgets the orchestrations of data sets.</summary>
internal sealed class Orchestrations(
    StorageAccount account,
    Scheduler scheduler,
    ServiceSettings settings,
    ILogger<Orchestrations> logger
)
{
    // Between a claim and the start of its orchestration.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    private static readonly OrchestrationRuntimeStatus[] Ended =
    [
        OrchestrationRuntimeStatus.Completed,
        OrchestrationRuntimeStatus.Failed,
        OrchestrationRuntimeStatus.Terminated,
    ];

    // The first start waits for the Durable engine to get its own token and create its queues.
    private volatile bool hasStartedOne;

    /// <summary>
    /// Makes sure that work already stored gets done. A failure is only logged, as the upkeep timer finds the work too.
    /// </summary>
    /// <param name="state">As read after the work was stored.</param>
    public async Task WakeAsync(DurableTaskClient client, DataSetState state)
    {
        try
        {
            if (state.Run is null)
            {
                using var deadline = account.Deadline(isFirst: !hasStartedOne, CancellationToken.None);
                await StartAsync(client, state, deadline.Token);
            }
        }
        catch (Exception error)
        {
            logger.Failed($"Starting the orchestration of '{state.Name}'", error);
        }
    }

    /// <summary>
    /// Replaces an orchestration that ended without giving up its claim, never started, or makes no progress.
    /// </summary>
    public async Task HealAsync(DurableTaskClient client, DataSetState state, Run run, CancellationToken cancel)
    {
        var silence = DateTimeOffset.UtcNow - run.Heartbeat;
        if (silence < Grace)
        {
            return;
        }

        var isRunning = await client.GetInstanceAsync(run.Instance, cancel) is { IsCompleted: false };
        if (
            (!isRunning || silence > TimeSpan.FromMinutes(settings.StuckMinutes))
            && await StartAsync(client, state, cancel)
        )
        {
            logger.Healed(state.Name);
            if (isRunning)
            {
                await client.TerminateInstanceAsync(run.Instance, cancellation: cancel);
            }
        }
    }

    public Task ForgetOldAsync(DurableTaskClient client, CancellationToken cancel) =>
        client.PurgeAllInstancesAsync(
            new PurgeInstancesFilter(
                DateTimeOffset.UnixEpoch,
                DateTimeOffset.UtcNow.AddMinutes(-settings.HistoryMinutes),
                Ended
            ),
            cancel
        );

    /// <summary>
    /// Deletes a removed data set's histories. One that is still running ends at its next step and is forgotten when
    /// old.
    /// </summary>
    public static async Task ForgetAsync(DurableTaskClient client, DataSetState removed, CancellationToken cancel)
    {
        var query = new OrchestrationQuery(InstanceIdPrefix: removed.Id);
        var instances = await client.GetAllInstancesAsync(query).ToListAsync(cancel);
        for (var tries = 0; tries < 25 && instances.Exists(instance => !instance.IsCompleted); tries++)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(200), cancel);
            instances = await client.GetAllInstancesAsync(query).ToListAsync(cancel);
        }

        await instances
            .Where(instance => instance.IsCompleted)
            .ForEachAsync(ended => client.PurgeInstanceAsync(ended.InstanceId, cancel), cancel);
    }

    private async Task<bool> StartAsync(DurableTaskClient client, DataSetState state, CancellationToken cancel)
    {
        if (await scheduler.ClaimAsync(state, replacing: state.Run?.Instance, cancel) is not { } run)
        {
            return false;
        }

        await client.ScheduleNewOrchestrationInstanceAsync(
            nameof(Orchestrator.Tend),
            new Position(run),
            new StartOrchestrationOptions(run.Instance),
            cancel
        );
        hasStartedOne = true;
        return true;
    }
}
