using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Understudy.Storage.Jobs;
using Understudy.Storage.State;

namespace Understudy.Functions.Orchestration;

/// <summary>All that an orchestration must know to go on with an empty history.</summary>
/// <param name="Round">The next round of a build that is under way.</param>
/// <param name="File">The next of an ingestion's <paramref name="Files"/> files.</param>
internal sealed record Position(
    RunRef Run,
    int LastJob = 0,
    BuildRound? Round = null,
    JobPart? File = null,
    int Files = 0
);

/// <summary>Tends one data set: does the jobs that the <see cref="Scheduler"/> assigns, until there is none.</summary>
internal sealed class Orchestrator(TaskOrchestrationContext context)
{
    private const int ActivitiesInHistory = 200;

    // Activities throw only while storage is down. If it stays down, the orchestration fails and the upkeep timer
    // starts another.
    private static readonly TaskOptions Retries = TaskOptions.FromRetryPolicy(
        new RetryPolicy(
            maxNumberOfAttempts: 10,
            TimeSpan.FromSeconds(1),
            backoffCoefficient: 2,
            maxRetryInterval: TimeSpan.FromSeconds(30)
        )
    );

    private int activities;

    [Function(nameof(Tend))]
    public static async Task Tend([OrchestrationTrigger] TaskOrchestrationContext context, Position start)
    {
        var orchestrator = new Orchestrator(context);
        for (var at = start; at is not null; at = await orchestrator.AdvanceAsync(at))
        {
            if (orchestrator.activities >= ActivitiesInHistory)
            {
                context.ContinueAsNew(at, preserveUnprocessedEvents: false);
                return;
            }
        }
    }

    private async Task<Position?> AdvanceAsync(Position at)
    {
        if (at.Round is { } round)
        {
            return at with { Round = await RunRoundAsync(round) };
        }

        if (at.File is { } file && file.Part < at.Files)
        {
            await CallAsync(nameof(Activities.StoreFile), file);
            return at with { File = file with { Part = file.Part + 1 } };
        }

        switch (await CallAsync<Assignment>(nameof(Activities.NextJob), at))
        {
            case { Job: { } job } assignment:
                return await BeginAsync(new(at.Run, job.Number), job, assignment.Kind, assignment.Parts);
            case { } pause:
                await context.CreateTimer(TimeSpan.FromSeconds(pause.WaitSeconds), CancellationToken.None);
                return at;
            default:
                return null;
        }
    }

    private async Task<Position> BeginAsync(Position at, JobRef job, JobKind kind, int parts)
    {
        switch (kind)
        {
            case JobKind.Ingest:
                return at with { File = new(job, 0), Files = parts };
            case JobKind.Purge:
                await FanOutAsync(nameof(Activities.PurgeShards), Parts(job, parts));
                await CallAsync(nameof(Activities.FinishPurge), job);
                return at;
            default:
                await FanOutAsync(nameof(Activities.PrepareRows), Parts(job, parts));
                return at with { Round = await CallAsync<BuildRound>(nameof(Activities.StartBuild), job) };
        }
    }

    /// <summary>
    /// Fans out the plan's tasks and folds their results into the next plan. A plan without tasks ends the build.
    /// </summary>
    private async Task<BuildRound?> RunRoundAsync(BuildRound round)
    {
        if (round.Plan.Tasks.Length > 0)
        {
            await FanOutAsync(
                nameof(Activities.RunTask),
                round.Plan.Tasks.Select(task => new JobTask(round.Job, task))
            );
            return await CallAsync<BuildRound>(nameof(Activities.FoldRound), round);
        }

        await FanOutAsync(nameof(Activities.WriteBucket), Parts(round.Job, round.Levels));
        await CallAsync(nameof(Activities.PublishSummary), round);
        return null;
    }

    private static IEnumerable<JobPart> Parts(JobRef job, int count) =>
        Enumerable.Range(0, count).Select(part => new JobPart(job, part));

    private async Task FanOutAsync(string activity, IEnumerable<object> inputs) =>
        await Task.WhenAll(inputs.Select(input => CallAsync(activity, input)));

    private Task<object?> CallAsync(string activity, object input) => CallAsync<object>(activity, input);

    private Task<T?> CallAsync<T>(string activity, object input)
        where T : class
    {
        activities++;
        return context.CallActivityAsync<T?>(activity, input, Retries);
    }
}
