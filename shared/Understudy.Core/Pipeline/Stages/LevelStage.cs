using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Pipeline;

/// <summary>
/// One round of Algorithm 1: a task for each level in a window of the top open ones, split by shard when large.
/// </summary>
internal sealed class LevelStage(BuildShape shape, SweepState sweep) : Stage
{
    private int WindowEnd => sweep.WindowEnd(shape.Window);

    /// <summary>Another round while rows are left to score; else the pass that follows the sweep.</summary>
    public static Stage After(
        IBuildWorkspace workspace,
        BuildShape shape,
        SweepState sweep,
        CancellationToken cancellation
    )
    {
        if (!sweep.IsDone && sweep.Entries.Length > 0)
        {
            return new LevelStage(shape, sweep);
        }

        var problem = workspace.Read<Problem>(ValueNames.Problem);
        return ScoutStage.Start(workspace, problem, ThresholdSweep.Finish(problem.Parameters, sweep), cancellation);
    }

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace)
    {
        var end = WindowEnd;
        return sweep
            .Entries.GroupBy(sweep.LevelOf)
            .Where(level => level.Key >= end)
            .OrderByDescending(level => level.Key)
            .SelectMany(level =>
                Spread(workspace, ((level.Sum(entry => entry.Rows) - 1) / shape.RowsPerTask) + 1, level.Key)
            );
    }

    public override BuildProgress Progress(IBuildWorkspace workspace)
    {
        var closed = sweep.Held.Coreset.Buckets.Length;
        var levels = closed + sweep.Top - sweep.Bottom + 1;
        return new("levels", 0.25 + (0.4 * closed / levels), closed, levels);
    }

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var end = task.FirstShard + task.ShardCount;
        var groups = sweep
            .Entries.Where(entry =>
                sweep.LevelOf(entry) == task.Level && entry.FirstShard < end && entry.LastShard >= task.FirstShard
            )
            .SelectMany(entry =>
                workspace.Read<Filing>(entry.FilingName).Groups.Where(filed => filed.Level == entry.Level)
            )
            .Where(filed => filed.Shard >= task.FirstShard && filed.Shard < end);

        var scorer = new LevelScorer(
            problem,
            sweep,
            task.Level!.Value,
            WindowEnd,
            sweep.Wanted(problem.Parameters, shape.LeastCandidates)
        );
        foreach (var shard in groups.GroupBy(filed => filed.Shard))
        {
            scorer.Score(
                shard.Key,
                workspace.Shard(shard.Key),
                [.. shard.SelectMany(filed => filed.Rows)],
                cancellation
            );
        }

        var filing = scorer.Filing;
        if (filing.Groups.Length > 0)
        {
            workspace.Write(FilingEntry.NameOfFiling(task.Round, task.Index), filing);
        }

        workspace.Write(ValueNames.Result(task), new Findings(scorer.Lists, filing.Entries(task.Round, task.Index)));
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var end = WindowEnd;
        var most = 2 * sweep.Wanted(problem.Parameters, shape.LeastCandidates);
        var lists = new SortedDictionary<int, Candidates>();
        List<FilingEntry> entries = [.. sweep.Entries.Where(entry => sweep.LevelOf(entry) < end)];
        foreach (var findings in Results<Findings>(workspace, plan))
        {
            entries.AddRange(findings.Entries);
            foreach (var list in findings.Lists)
            {
                lists[list.Level] = lists.TryGetValue(list.Level, out var before)
                    ? Candidates.Merge(list.Level, [before, list], problem.Parameters.Seed, most)
                    : list;
            }
        }

        var next = ThresholdSweep.Advance(problem, sweep, [.. lists.Values], end);
        foreach (
            var filing in sweep
                .Entries.Select(entry => entry.FilingName)
                .Except(entries.Select(entry => entry.FilingName))
        )
        {
            workspace.Release(filing);
        }

        return After(workspace, shape, next with { Entries = [.. entries] }, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Levels);
        writer.Value(shape);
        sweep.Write(writer);
    }
}
