using Understudy.Problems;
using Understudy.Summaries;

namespace Understudy.Pipeline;

/// <summary>
/// Phase I as rounds of plan → run → fold, for threads and orchestrators alike. Every step is a function of what is
/// in the workspace, so any may be repeated, and neither shards nor their order change the summary.
/// </summary>
internal static class Build
{
    /// <param name="workspace">With <paramref name="resume"/>, it lists only the shards that are new.</param>
    /// <param name="recipe">Resolved, and with its seed.</param>
    /// <param name="resume">Where an earlier stream ended.</param>
    /// <param name="shape">How to cut the work up.</param>
    /// <param name="own">A user's model, which only a workspace in memory can hold.</param>
    /// <param name="served">
    /// The keys of the picks that are being served, which the new summary then starts from.
    /// </param>
    /// <param name="afterDeletions">Whether minimums that the rows cannot meet are let pass.</param>
    public static BuildPlan Start(
        IBuildWorkspace workspace,
        Recipe recipe,
        StreamCheckpoint? resume = null,
        BuildShape? shape = null,
        Model? own = null,
        ulong[]? served = null,
        bool afterDeletions = false
    ) =>
        Plan(
            workspace,
            0,
            resume is null
                ? new SurveyStage(recipe.ForSummary(), shape ?? new(), own, served ?? [], afterDeletions)
                : StreamStage.From(workspace, 0, resume with { Problem = resume.Problem.WithServed(served ?? []) })
        );

    public static void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        StageOf(workspace, task.Round).Run(workspace, task, cancellation);

    public static BuildPlan Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var next = Plan(workspace, plan.Round + 1, StageOf(workspace, plan.Round).Fold(workspace, plan, cancellation));
        workspace.Release(ValueNames.Stage(plan.Round));
        return next;
    }

    public static Summary Result(IBuildWorkspace workspace, BuildPlan last) => Summary.Of(Contents(workspace, last));

    public static Reserve? Reserve(IBuildWorkspace workspace, BuildPlan last) => Contents(workspace, last).Reserve;

    public static StreamCheckpoint? Checkpoint(IBuildWorkspace workspace, BuildPlan last) =>
        ((DoneStage)StageOf(workspace, last.Round)).Checkpoint is { } name
            ? workspace.Read<StreamCheckpoint>(name)
            : null;

    private static SummaryContents Contents(IBuildWorkspace workspace, BuildPlan last) =>
        workspace.Read<SummaryContents>(((DoneStage)StageOf(workspace, last.Round)).Summary);

    private static Stage StageOf(IBuildWorkspace workspace, int round) =>
        workspace.Read<Stage>(ValueNames.Stage(round));

    private static BuildPlan Plan(IBuildWorkspace workspace, int round, Stage stage)
    {
        workspace.Write(ValueNames.Stage(round), stage);
        var tasks = stage.Tasks(workspace).Select((task, index) => task with { Round = round, Index = index });
        return new(round, [.. tasks], stage.Progress(workspace));
    }
}

/// <summary>How a build is cut into tasks. It changes the time taken, and never the summary.</summary>
/// <param name="Window">The levels scored in one round.</param>
/// <param name="RowsPerTask">A level with more rows than this is split.</param>
/// <param name="LeastCandidates">A level's tasks look for at least this many rows that qualify.</param>
internal readonly record struct BuildShape(int Window, int RowsPerTask, int LeastCandidates)
{
    public BuildShape()
        : this(Window: 2, RowsPerTask: 131_072, LeastCandidates: 1024) { }

    /// <summary>The fewest rows that are worth a value of their own in the workspace.</summary>
    public int FewestFiledRows => Math.Max(1, LeastCandidates / 4);
}
