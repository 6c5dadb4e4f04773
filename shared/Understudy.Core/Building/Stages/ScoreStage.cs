using Understudy.Binary;
using Understudy.Rehearsal;
using Understudy.Summarizers;
using Understudy.Summarizers.Rounds;

namespace Understudy.Building.Stages;

/// <summary>Finds each row's own value, files the row under that level, and keeps the best rows.</summary>
internal sealed class ScoreStage(BuildShape shape) : Stage
{
    private const string Best = "best";

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("score", 0.05, 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var (scout, best, piles) = (new Scout(problem, Probes.Alone), Shortlist.Empty, new List<Pile>());
        foreach (var shard in Shards(task, cancellation))
        {
            if (workspace.Shard(shard) is { Count: > 0 } block)
            {
                var scored = scout.Score(block, out var rows);
                var positive = rows.Zip(scored.Gains[0]).Where(row => row.Second > Parameters.SmallestGain);
                piles.AddRange(
                    Pile.Of(shard, positive.Select(row => (row.First, problem.Parameters.Level(row.Second))))
                );
                best = scout.Merge(best, scout.Cut(scored));
            }
        }

        var parcel = new Parcel([.. piles]);
        workspace.Write(Ticket.ParcelName(task.Round, task.Index), parcel);
        workspace.Write(ValueNames.Result(task), new Findings([], parcel.Tickets(task.Round, task.Index)));
        workspace.Write(ValueNames.Result(task, Best), best);
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var best = Results<Shortlist>(workspace, plan, Best).Aggregate(new Scout(problem, Probes.Alone).Merge);
        workspace.Write(ValueNames.Singles, best);
        var sweep = Sweep.Start(
            problem.Parameters,
            best,
            [.. Results<Findings>(workspace, plan).SelectMany(findings => findings.Tickets)]
        );
        return LevelStage.After(workspace, shape, sweep, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Score);
        writer.Value(shape);
    }
}
