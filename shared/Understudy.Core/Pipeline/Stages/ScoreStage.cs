using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>Bounds each row's own value, files the row under that level, and keeps the best rows.</summary>
internal sealed class ScoreStage(BuildShape shape) : Stage
{
    private const string Best = "best";
    private const int Worthless = int.MinValue;

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("score", 0.05, 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var scan = new CandidateScan(problem, Probes.Alone);
        var best = Shortlist.Empty;
        var buckets = BucketWriterOf(workspace, problem, shape, task);
        Shortlist ScoreAndFile(RowBlock block)
        {
            cancellation.ThrowIfCancellationRequested();
            var scored = scan.Score(block, out var rows);
            var levels = Array.ConvertAll(ThresholdSweep.Values(problem, scored), value =>
                value > Parameters.SmallestGain ? problem.Parameters.Level(value) : Worthless
            );
            buckets.Add(block, rows, levels, bottom: Worthless + 1);
            buckets.Count(block.Count, block.Bytes);
            return scored;
        }

        foreach (var batch in Batches(workspace, task, cancellation))
        {
            best = scan.Merge(best, Shortlist.Concat(batch.ConvertAll(ScoreAndFile)));
        }

        workspace.Write(ValueNames.Result(task), new Findings([], buckets.Finish()));
        workspace.Write(ValueNames.Result(task, Best), best);
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var best = Results<Shortlist>(workspace, plan, Best).Aggregate(new CandidateScan(problem, Probes.Alone).Merge);
        workspace.Write(ValueNames.Singles, best);
        var sweep = ThresholdSweep.Start(
            problem,
            best,
            [.. Results<Findings>(workspace, plan).SelectMany(findings => findings.Segments)]
        );
        return LevelStage.After(workspace, shape, sweep, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Score);
        writer.Value(shape);
    }
}
