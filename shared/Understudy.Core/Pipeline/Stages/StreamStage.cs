using Understudy.Primitives;

namespace Understudy.Pipeline;

/// <summary>Feeds the next few shards to a one-pass algorithm, from one checkpoint to the next.</summary>
internal sealed class StreamStage(string checkpoint, int nextShard) : Stage
{
    private const int ShardsPerTask = 4;

    public static Stage From(IBuildWorkspace workspace, int round, StreamCheckpoint start)
    {
        workspace.Write(ValueNames.Stream(round), start);
        return new StreamStage(ValueNames.Stream(round), 0);
    }

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) =>
        [new(0, 0, null, nextShard, Math.Min(ShardsPerTask, workspace.ShardCount - nextShard))];

    public override BuildProgress Progress(IBuildWorkspace workspace) =>
        new("stream", 0.1 + (0.8 * nextShard / Math.Max(1, workspace.ShardCount)), 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        workspace.Write(
            ValueNames.Result(task),
            workspace.Read<StreamCheckpoint>(checkpoint).Feed(Shards(workspace, task, cancellation), cancellation)
        );

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var task = plan.Tasks[0];
        var name = ValueNames.Result(plan.Tasks[0]);
        workspace.Release(checkpoint);
        return task.FirstShard + task.ShardCount < workspace.ShardCount
            ? new StreamStage(name, task.FirstShard + task.ShardCount)
            : new RehearseStage(0, name);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Stream);
        writer.Text(checkpoint);
        writer.Value(nextShard);
    }
}
