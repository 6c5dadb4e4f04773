using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Pipeline;

/// <summary>Finds each row's own value, files the row under that level, and keeps the best rows.</summary>
internal sealed class ScoreStage(BuildShape shape) : Stage
{
    private const string Best = "best";

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("score", 0.05, 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var scout = new Scout(problem, Probes.Alone);
        var best = Shortlist.Empty;
        var groups = new List<FiledRows>();
        foreach (var shard in Shards(task, cancellation))
        {
            if (workspace.Shard(shard) is { Count: > 0 } block)
            {
                var scored = scout.Score(block, out var rows);
                var positive = rows.Zip(scored.Gains[0]).Where(row => row.Second > Parameters.SmallestGain);
                groups.AddRange(
                    FiledRows.Of(shard, positive.Select(row => (row.First, problem.Parameters.Level(row.Second))))
                );
                best = scout.Merge(best, scout.Cut(scored));
            }
        }

        var filing = new Filing([.. groups]);
        workspace.Write(FilingEntry.NameOfFiling(task.Round, task.Index), filing);
        workspace.Write(ValueNames.Result(task), new Findings([], filing.Entries(task.Round, task.Index)));
        workspace.Write(ValueNames.Result(task, Best), best);
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var best = Results<Shortlist>(workspace, plan, Best).Aggregate(new Scout(problem, Probes.Alone).Merge);
        workspace.Write(ValueNames.Singles, best);
        var sweep = ThresholdSweep.Start(
            problem.Parameters,
            best,
            [.. Results<Findings>(workspace, plan).SelectMany(findings => findings.Entries)]
        );
        return LevelStage.After(workspace, shape, sweep, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Score);
        writer.Value(shape);
    }
}
