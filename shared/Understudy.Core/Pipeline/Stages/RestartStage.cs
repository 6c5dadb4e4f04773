using Understudy.Primitives;

namespace Understudy.Pipeline;

/// <summary>
/// Takes the place of a round that an earlier version planned, whose filings hold row numbers and no rows. The sweep
/// starts again, and comes to the same summary.
/// </summary>
internal sealed class RestartStage(BuildShape shape) : Stage
{
    public static RestartStage Passing(ByteReader reader)
    {
        var stage = new RestartStage(reader.Value<BuildShape>());
        reader.SkipRest();
        return stage;
    }

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => [new(0, 0, null, 0, 0)];

    public override BuildProgress Progress(IBuildWorkspace workspace) => new ScoreStage(shape).Progress(workspace);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        cancellation.ThrowIfCancellationRequested();

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation) =>
        new ScoreStage(shape);

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.ScoreByNumber);
        writer.Value(shape);
    }
}
