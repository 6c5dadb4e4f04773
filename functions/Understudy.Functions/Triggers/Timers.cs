using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using Understudy.Functions.Orchestration;
using Understudy.Storage;
using Understudy.Storage.Jobs;

namespace Understudy.Functions.Triggers;

internal sealed class Timers(
    DataSets dataSets,
    Scheduler scheduler,
    Sweeper sweeper,
    Orchestrations orchestrations,
    ILogger<Timers> logger
)
{
    /// <summary>
    /// Summarizes again the data sets that have changed since their last build, and sweeps up after crashes.
    /// </summary>
    [Function(nameof(Rebuild))]
    public async Task Rebuild(
        [TimerTrigger("%RebuildSchedule%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancel
    )
    {
        var names = (await dataSets.NamesAsync(cancel)).Union(await sweeper.NamesAsync(cancel));
        await ForEachAsync(
            names,
            async name =>
            {
                if (await dataSets.RequestBuildIfStaleAsync(name, cancel) is { NeedsBuild: true } state)
                {
                    await orchestrations.WakeAsync(client, state);
                }

                await sweeper.SweepAsync(name, cancel);
                await sweeper.SweepDeletionsAsync(name, cancel);
            },
            cancel
        );
    }

    /// <summary>
    /// Finds the work that a crash, an outage or a lost event left without an orchestration, and deletes old histories.
    /// </summary>
    [Function(nameof(Upkeep))]
    public async Task Upkeep(
        [TimerTrigger("%UpkeepSchedule%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancel
    )
    {
        await ForEachAsync(
            await dataSets.NamesAsync(cancel),
            async name =>
            {
                var state = await dataSets.AdoptAsync(name, cancel);
                if (state is { Run: { } run })
                {
                    await orchestrations.HealAsync(client, state, run, cancel);
                }
                else if (state is not null && await scheduler.HasWorkAsync(state, cancel))
                {
                    await orchestrations.WakeAsync(client, state);
                }
            },
            cancel
        );
        await orchestrations.ForgetOldAsync(client, cancel);
    }

    // One data set's trouble must not keep the others waiting.
    private Task ForEachAsync(IEnumerable<string> names, Func<string, Task> tend, CancellationToken cancel) =>
        names.ForEachAsync(
            async name =>
            {
                try
                {
                    await tend(name);
                }
                catch (Exception error) when (!cancel.IsCancellationRequested)
                {
                    logger.Failed($"The upkeep of '{name}'", error);
                }
            },
            cancel
        );
}
