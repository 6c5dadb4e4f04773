using Microsoft.Extensions.Logging;
using Understudy.Data;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Storage.Blobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;
using Understudy.Summaries;

namespace Understudy.Storage.Jobs;

/// <summary>The engine's <see cref="Build"/>, a step at a time, on a <see cref="BlobWorkspace"/>.</summary>
internal sealed class BuildSteps(
    JobRunner runner,
    Preparation preparation,
    Shards shards,
    SharedNodes sharedNodes,
    DataBlobs blobs,
    BucketTable buckets,
    LiveDataSets live,
    SummaryBlobs summaries,
    Answers answers,
    ILogger<BuildSteps> logger
)
{
    private const int AfterRounds = int.MaxValue;

    public Task<BuildRound?> StartAsync(JobRef job, CancellationToken cancel) =>
        runner.RunAsync(
            job,
            0,
            async state =>
            {
                var served = await ServedAsync(state, cancel);
                return await PlanAsync(job, state, workspace => Start(state, workspace, served), cancel);
            },
            cancel
        );

    public Task RunAsync(JobTask task, CancellationToken cancel) =>
        runner.RunAsync(task.Job, task.Task.Round, state => InWorkspaceAsync(state, cancel: cancel, step: workspace =>
                {
                    Build.Run(workspace, task.Task, cancel);
                    return task;
                }), cancel);

    /// <summary>Also deletes what the fold before it released, since that one can no longer be retried.</summary>
    public Task<BuildRound?> FoldAsync(BuildRound round, CancellationToken cancel) =>
        runner.RunAsync(
            round.Job,
            round.Plan.Round,
            async state =>
            {
                var next = await PlanAsync(
                    round.Job,
                    state,
                    workspace => Build.Fold(workspace, round.Plan, cancel),
                    cancel
                );
                await blobs.DeleteAsync(round.Released.Select(name => BlobWorkspace.BlobOf(state, name)), cancel);
                return next;
            },
            cancel
        );

    /// <summary>Fills the bucket table. Then one write makes the new summary current.</summary>
    public Task PublishAsync(BuildRound last, CancellationToken cancel) =>
        runner.RunAsync(last.Job, AfterRounds, state => PublishAsync(last, state, cancel), cancel);

    private static string SummaryBlob(DataSetState state) => Layout.Summary(state.Folder(state.Job!.Number));

    private static Checkpoint? SaveCheckpoint(DataSetState state, BlobWorkspace workspace, BuildPlan last)
    {
        if (Build.Checkpoint(workspace, last) is not { } stream)
        {
            return null;
        }

        workspace.Write("kept", stream);
        return new(
            BlobWorkspace.BlobOf(state, "kept"),
            state.Shards().Length,
            state.Rows,
            workspace.Repeats,
            workspace.Recipe.Seed!.Value
        );
    }

    /// <summary>The first shard tells what a row weighs.</summary>
    private static int DefaultReserve(BlobWorkspace workspace)
    {
        var rows = workspace.Shard(0);
        var fitting = ServiceLimits.ReserveBytes * Math.Max(1, rows.Count) / Math.Max(1, rows.Bytes);
        return (int)Math.Min(ServiceLimits.ReserveRows, fitting);
    }

    /// <summary>The keys of the picks that were served when the job began.</summary>
    private async Task<ulong[]> ServedAsync(DataSetState state, CancellationToken cancel)
    {
        if (state.Summary is not { IsOfAnEarlierRecipe: false })
        {
            return [];
        }

        try
        {
            var requests = state.Job!.Deletions + state.Job.LaterDeletions;
            var then = new Snapshot(state, await live.LogOf(state).ReadThroughAsync(requests, cancel));
            return [.. (await answers.LastingAsync(then)).Items.Select(pick => Hashing.Key(pick.Id))];
        }
        catch (Exception unusable) when (unusable is UnreadableSummaryException or InvalidInputException)
        {
            // This build is the cure for that.
            return [];
        }
    }

    private BuildPlan Start(DataSetState state, BlobWorkspace workspace, ulong[] served)
    {
        var resume = workspace.Resumed is { } kept
            ? blobs.ReadAsync<StreamCheckpoint>(kept.Blob).GetAwaiter().GetResult()
            : null;
        var recipe = workspace.Recipe with { Reserve = workspace.Recipe.Reserve ?? DefaultReserve(workspace) };

        // Minimums that were accepted once must not fail every build because their rows have been deleted since.
        var afterDeletions = state is { Job.Deletions: > 0, Summary.IsOfAnEarlierRecipe: false };
        return Build.Start(workspace, recipe, resume, served: served, afterDeletions: afterDeletions);
    }

    private async Task<BuildRound> PlanAsync(
        JobRef job,
        DataSetState state,
        Func<BlobWorkspace, BuildPlan> step,
        CancellationToken cancel
    )
    {
        var (plan, summary, released) = await InWorkspaceAsync(state, cancel: cancel, step: workspace =>
        {
            var next = step(workspace);
            return (next, next.Tasks.Length == 0 ? Build.Result(workspace, next) : null, workspace.Released);
        });
        if (summary is not null)
        {
            summary = summary.WithoutReserve().WithVersion($"{summary.Version}-{job.Number}");
            await summaries.WriteAsync(SummaryBlob(state), summary, cancel);
        }

        await runner.ChangeAsync(
            job,
            now => now.Job!.Round <= plan.Round ? now with { Job = now.Job.At(plan) } : null,
            cancel
        );
        return new(job, plan, released);
    }

    private async Task PublishAsync(BuildRound last, DataSetState state, CancellationToken cancel)
    {
        var job = state.Job!;
        var summary = await summaries.WarmAsync(SummaryBlob(state), await summaries.ReadAsync(SummaryBlob(state)));
        var (first, reserve, checkpoint, repeats) = await InWorkspaceAsync(state, cancel: cancel, step: workspace =>
            (
                summary.Select(cancellationToken: cancel),
                Build.Reserve(workspace, last.Plan),
                SaveCheckpoint(state, workspace, last.Plan),
                workspace.Repeats
            )
        );
        await buckets.WriteAsync(state, summary.Buckets, cancel);
        var current = new CurrentSummary(SummaryBlob(state), job.Number, summary.Version, DateTimeOffset.UtcNow)
        {
            DataRows = summary.Rows,
            Budget = summary.Recipe.Deletions,
            DeletedIds = (await live.LogOf(state).ReadThroughAsync(job.Deletions, cancel)).Count,
            Size = SummarySize.Of(summary, summary.ToBytes().Length),
            Repeats = SharedNodes.MayOccurIn(state) ? 0 : repeats,
            Caution = first.Doubts.Count > 0 ? string.Join(' ', first.Doubts) : summary.Caution,
            AtLeast = first.AtLeast,
            Reserve = reserve is null ? null : await summaries.WriteAsync(state, reserve, cancel),
            FullAnswer = summary.Recipe is { Objective.IsMonotone: true, Constraint.Budget: null }
                ? first.Items.Count
                : 0,
            Unmet = first.Unmet.Count,
        };
        var published = await runner.ChangeAsync(
            last.Job,
            now => now.Tried().Succeeding(JobKind.Build) with { Summary = current, Checkpoint = checkpoint },
            cancel
        );
        if (published?.Summary == current)
        {
            var seconds = (current.BuiltAt - job.Began).TotalSeconds;
            Telemetry.BuildTime.Record(seconds, Telemetry.DataSet(state.Name));
            Telemetry.BudgetUsed.Record(0, Telemetry.DataSet(state.Name));
            logger.Built(state.Name, summary.Rows, seconds);
        }
    }

    private async Task<T> InWorkspaceAsync<T>(DataSetState state, Func<BlobWorkspace, T> step, CancellationToken cancel)
    {
        var repeats = await preparation.RepeatsAsync(state);
        return await Concurrently.OnOwnThread(
            () =>
            {
                using var workspace = new BlobWorkspace(state, repeats, shards, sharedNodes, blobs, cancel);
                var result = step(workspace);
                workspace.Flush();
                return result;
            },
            cancel
        );
    }
}
