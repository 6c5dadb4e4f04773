using Microsoft.Azure.Functions.Worker;
using Understudy.Storage;
using Understudy.Storage.Jobs;

namespace Understudy.Functions.Orchestration;

/// <summary>The orchestration's steps. Each may run more than once.</summary>
internal sealed class Activities(
    Scheduler scheduler,
    Ingestion ingestion,
    Purge purge,
    Preparation preparation,
    BuildSteps build
)
{
    [Function(nameof(NextJob))]
    public Task<Assignment?> NextJob([ActivityTrigger] Position at, CancellationToken cancel) =>
        Discreetly(scheduler.NextAsync(at.Run, at.LastJob, cancel));

    [Function(nameof(StoreFile))]
    public Task StoreFile([ActivityTrigger] JobPart file, CancellationToken cancel) =>
        Discreetly(ingestion.StoreAsync(file, cancel));

    [Function(nameof(PurgeShards))]
    public Task PurgeShards([ActivityTrigger] JobPart shards, CancellationToken cancel) =>
        Discreetly(purge.RewriteAsync(shards, cancel));

    [Function(nameof(FinishPurge))]
    public Task FinishPurge([ActivityTrigger] JobRef job, CancellationToken cancel) =>
        Discreetly(purge.FinishAsync(job, cancel));

    [Function(nameof(PrepareRows))]
    public Task PrepareRows([ActivityTrigger] JobPart part, CancellationToken cancel) =>
        Discreetly(preparation.RunAsync(part, cancel));

    [Function(nameof(StartBuild))]
    public Task<BuildRound?> StartBuild([ActivityTrigger] JobRef job, CancellationToken cancel) =>
        Discreetly(build.StartAsync(job, cancel));

    [Function(nameof(RunTask))]
    public Task RunTask([ActivityTrigger] JobTask task, CancellationToken cancel) =>
        Discreetly(build.RunAsync(task, cancel));

    [Function(nameof(FoldRound))]
    public Task<BuildRound?> FoldRound([ActivityTrigger] BuildRound round, CancellationToken cancel) =>
        Discreetly(build.FoldAsync(round, cancel));

    [Function(nameof(PublishSummary))]
    public Task PublishSummary([ActivityTrigger] BuildRound last, CancellationToken cancel) =>
        Discreetly(build.PublishAsync(last, cancel));

    // A failure's message goes into history, queues and logs, which no purge rewrites.
    private static async Task Discreetly(Task step)
    {
        try
        {
            await step;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"{Telemetry.Describe(error)}{Environment.NewLine}{error.StackTrace}");
        }
    }

    private static async Task<T> Discreetly<T>(Task<T> step)
    {
        await Discreetly((Task)step);
        return await step;
    }
}
