using Understudy.Binary;
using Understudy.Summarizers;
using Understudy.Summarizers.Rounds;

namespace Understudy.Building.Stages;

/// <summary>
/// One round of Algorithm 1: a task for each level in a window of the top open ones, split by shard when large.
/// </summary>
internal sealed class LevelStage(BuildShape shape, Sweep sweep) : Stage
{
    private int WindowEnd => sweep.WindowEnd(shape.Window);

    /// <summary>Another round while rows are left to score; else the pass that follows the sweep.</summary>
    public static Stage After(IBuildWorkspace workspace, BuildShape shape, Sweep sweep, CancellationToken cancellation)
    {
        if (!sweep.IsDone && sweep.Tickets.Length > 0)
        {
            return new LevelStage(shape, sweep);
        }

        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var emptyLevels = Enumerable
            .Range(sweep.Bottom, Math.Max(0, sweep.Top - sweep.Bottom + 1))
            .Reverse()
            .Select(level => new Bucket(
                level,
                problem.Parameters.Threshold(level),
                [],
                level == sweep.Top ? sweep.Draws : 0
            ));
        var coreset = sweep.Kept.Coreset with { Buckets = [.. sweep.Kept.Coreset.Buckets, .. emptyLevels] };
        return ScoutStage.Start(workspace, problem, sweep.Kept with { Coreset = coreset }, cancellation);
    }

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace)
    {
        var end = WindowEnd;
        return sweep
            .Tickets.GroupBy(sweep.LevelOf)
            .Where(level => level.Key >= end)
            .OrderByDescending(level => level.Key)
            .SelectMany(level =>
                Spread(workspace, ((level.Sum(ticket => ticket.Rows) - 1) / shape.RowsPerTask) + 1, level.Key)
            );
    }

    public override BuildProgress Progress(IBuildWorkspace workspace)
    {
        var closed = sweep.Kept.Coreset.Buckets.Length;
        var levels = closed + sweep.Top - sweep.Bottom + 1;
        return new("levels", 0.25 + (0.4 * closed / levels), closed, levels);
    }

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var (problem, end) = (workspace.Read<Problem>(ValueNames.Problem), task.FirstShard + task.ShardCount);
        var piles = sweep
            .Tickets.Where(ticket =>
                sweep.LevelOf(ticket) == task.Level && ticket.FirstShard < end && ticket.LastShard >= task.FirstShard
            )
            .SelectMany(ticket => workspace.Read<Parcel>(ticket.Parcel).Piles.Where(pile => pile.Level == ticket.Level))
            .Where(pile => pile.Shard >= task.FirstShard && pile.Shard < end);

        var scorer = new LevelScorer(
            problem,
            sweep,
            task.Level!.Value,
            WindowEnd,
            sweep.Wanted(problem.Parameters, shape.LeastCandidates)
        );
        foreach (var shard in piles.GroupBy(pile => pile.Shard))
        {
            scorer.Score(shard.Key, workspace.Shard(shard.Key), [.. shard.SelectMany(pile => pile.Rows)], cancellation);
        }

        var parcel = scorer.Parcel;
        if (parcel.Piles.Length > 0)
        {
            workspace.Write(Ticket.ParcelName(task.Round, task.Index), parcel);
        }

        workspace.Write(ValueNames.Result(task), new Findings(scorer.Lists, parcel.Tickets(task.Round, task.Index)));
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var (problem, end) = (workspace.Read<Problem>(ValueNames.Problem), WindowEnd);
        var most = 2 * sweep.Wanted(problem.Parameters, shape.LeastCandidates);
        var lists = new SortedDictionary<int, Candidates>();
        List<Ticket> tickets = [.. sweep.Tickets.Where(ticket => sweep.LevelOf(ticket) < end)];
        foreach (var findings in Results<Findings>(workspace, plan))
        {
            tickets.AddRange(findings.Tickets);
            foreach (var list in findings.Lists)
            {
                lists[list.Level] = lists.TryGetValue(list.Level, out var before)
                    ? Candidates.Merge(list.Level, [before, list], problem.Parameters.Seed, most)
                    : list;
            }
        }

        var next = LevelFold.Run(problem, sweep, [.. lists.Values], end);
        foreach (
            var parcel in sweep.Tickets.Select(ticket => ticket.Parcel).Except(tickets.Select(ticket => ticket.Parcel))
        )
        {
            workspace.Release(parcel);
        }

        return After(workspace, shape, next with { Tickets = [.. tickets] }, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Levels);
        writer.Value(shape);
        sweep.Write(writer);
    }
}
