using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Pipeline;

/// <summary>Rehearses deletions on the pool, and puts the summary together.</summary>
/// <param name="levels">How many the sweep had.</param>
/// <param name="checkpoint">The name of the stream's end, if it was a stream.</param>
internal sealed class RehearseStage(int levels, string? checkpoint) : Stage
{
    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => [new(0, 0, null, 0, 0)];

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("rehearse", 0.9, levels, levels);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        workspace.ReleaseShards();
        workspace.Write(
            ValueNames.Result(task),
            checkpoint is not null
                ? workspace.Read<StreamCheckpoint>(checkpoint).Finish(cancellation)
                : Assembler.Assemble(
                    workspace.Read<Problem>(ValueNames.Problem),
                    workspace.Read<CoresetRows>(ValueNames.Held),
                    workspace.Read<Probes>(ValueNames.Probes),
                    workspace.Read<Shortlist>(ValueNames.Shortlist),
                    cancellation
                )
        );
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation) =>
        new DoneStage(ValueNames.Result(plan.Tasks[0]), checkpoint, levels);

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Rehearse);
        writer.Value(levels);
        WriteOptional(writer, checkpoint);
    }
}

/// <summary>The end: the names of the summary and of the stream's checkpoint.</summary>
internal sealed class DoneStage(string summary, string? checkpoint, int levels) : Stage
{
    public string Summary => summary;

    public string? Checkpoint => checkpoint;

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => [];

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("done", 1, levels, levels);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        throw new InvalidOperationException("A finished build has no tasks.");

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation) => this;

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Done);
        writer.Text(summary);
        WriteOptional(writer, checkpoint);
        writer.Value(levels);
    }
}
