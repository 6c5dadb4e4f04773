using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Understudy.Storage.Jobs;
using Understudy.Storage.State;

namespace Understudy.Functions.Orchestration;

/// <summary>All that an orchestration must know to go on with an empty history.</summary>
/// <param name="Job">A job whose parts are under way.</param>
/// <param name="Round">The next round of a build that is under way.</param>
/// <param name="Done">How many of those parts, or of that round's tasks, are done.</param>
internal sealed record Position(
    RunRef Run,
    int LastJob = 0,
    Assignment? Job = null,
    BuildRound? Round = null,
    int Done = 0
);

/// <summary>Tends one data set: does the jobs that the <see cref="Scheduler"/> assigns, until there is none.</summary>
internal sealed class Orchestrator(TaskOrchestrationContext context)
{
    // A history is read again at every step, so it is kept short. No wave of activities is wider either.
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

    private static string ActivityOfParts(JobKind kind) =>
        kind switch
        {
            JobKind.Ingest => nameof(Activities.StoreFile),
            JobKind.Purge => nameof(Activities.PurgeShards),
            _ => nameof(Activities.PrepareRows),
        };

    private async Task<Position?> AdvanceAsync(Position at) =>
        at switch
        {
            { Job: { } assignment } => await AdvanceJobAsync(at, assignment),
            { Round: { } round } => await AdvanceRoundAsync(at, round),
            _ => await NextJobAsync(at),
        };

    private async Task<Position?> NextJobAsync(Position at)
    {
        switch (await CallAsync<Assignment>(nameof(Activities.NextJob), at))
        {
            case { Job: { } job } assignment:
                return new(at.Run, job.Number, assignment);
            case { } pause:
                await context.CreateTimer(TimeSpan.FromSeconds(pause.WaitSeconds), CancellationToken.None);
                return at;
            default:
                return null;
        }
    }

    private async Task<Position> AdvanceJobAsync(Position at, Assignment assignment)
    {
        var job = assignment.Job!;
        if (at.Done < assignment.Parts)
        {
            // Files are stored in their order.
            var width = assignment.Kind == JobKind.Ingest ? 1 : ActivitiesInHistory;
            var parts = Enumerable.Range(0, assignment.Parts).Select(part => new JobPart(job, part));
            return await RunWaveAsync(at, ActivityOfParts(assignment.Kind), parts, width);
        }

        if (assignment.Kind == JobKind.Purge)
        {
            await CallAsync(nameof(Activities.FinishPurge), job);
        }

        var first =
            assignment.Kind == JobKind.Build ? await CallAsync<BuildRound>(nameof(Activities.StartBuild), job) : null;
        return new(at.Run, at.LastJob, Round: first);
    }

    /// <summary>
    /// Fans out the plan's tasks and folds their results into the next plan. A plan without tasks ends the build.
    /// </summary>
    private async Task<Position> AdvanceRoundAsync(Position at, BuildRound round)
    {
        if (round.Plan.Tasks.Length == 0)
        {
            await CallAsync(nameof(Activities.PublishSummary), round);
            return new(at.Run, at.LastJob);
        }

        if (at.Done < round.Plan.Tasks.Length)
        {
            var tasks = round.Plan.Tasks.Select(task => new JobTask(round.Job, task));
            return await RunWaveAsync(at, nameof(Activities.RunTask), tasks, ActivitiesInHistory);
        }

        return new(at.Run, at.LastJob, Round: await CallAsync<BuildRound>(nameof(Activities.FoldRound), round));
    }

    private async Task<Position> RunWaveAsync(Position at, string activity, IEnumerable<object> inputs, int width)
    {
        var results = await Task.WhenAll(inputs.Skip(at.Done).Take(width).Select(input => CallAsync(activity, input)));
        return at with { Done = at.Done + results.Length };
    }

    private Task<object?> CallAsync(string activity, object input) => CallAsync<object>(activity, input);

    private Task<T?> CallAsync<T>(string activity, object input)
        where T : class
    {
        activities++;
        return context.CallActivityAsync<T?>(activity, input, Retries);
    }
}
