using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Pipeline;

/// <summary>
/// One round of Algorithm 1: a task for each level in a window of the top open ones, or several when it is large.
/// </summary>
internal sealed class LevelStage(BuildShape shape, SweepState sweep) : Stage
{
    private int WindowEnd => sweep.WindowEnd(shape.Window, shape.RowsPerTask);

    /// <summary>Another round while rows are left to score; else the pass that follows the sweep.</summary>
    public static Stage After(
        IBuildWorkspace workspace,
        BuildShape shape,
        SweepState sweep,
        CancellationToken cancellation
    )
    {
        if (!sweep.IsDone && sweep.Lots.Length > 0)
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
            .Lots.Select(sweep.LevelOf)
            .Where(level => level >= end)
            .Distinct()
            .OrderDescending()
            .SelectMany(TasksOf);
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
        var level = task.Level!.Value;
        var scorer = new LevelScorer(
            problem,
            sweep,
            level,
            WindowEnd,
            sweep.Wanted(problem.Parameters, shape.LeastCandidates),
            FilerOf(workspace, problem, shape, task)
        );
        foreach (var lot in sweep.LotsOf(level).AsSpan(task.FirstShard, task.ShardCount))
        {
            scorer.Score(lot, workspace.Read<Filing>, cancellation);
        }

        workspace.Write(ValueNames.Result(task), scorer.Finish());
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var problem = workspace.Read<Problem>(ValueNames.Problem);
        var end = WindowEnd;
        var wanted = sweep.Wanted(problem.Parameters, shape.LeastCandidates);
        var most = 2 * wanted * plan.Tasks.Max(task => sweep.Surplus(task.Level!.Value, wanted));
        var lists = new SortedDictionary<int, Candidates>();
        List<Lot> lots = [.. sweep.Lots.Where(lot => sweep.LevelOf(lot) < end)];
        foreach (var findings in Results<Findings>(workspace, plan))
        {
            lots.AddRange(findings.Lots);
            foreach (var list in findings.Lists)
            {
                lists[list.Level] = lists.TryGetValue(list.Level, out var before)
                    ? before.With(list, problem.Parameters.Seed, most)
                    : list;
            }
        }

        var next = ThresholdSweep.Advance(problem, sweep, [.. lists.Values], end);
        foreach (
            var filing in sweep.Lots.SelectMany(lot => lot.FilingNames).Except(lots.SelectMany(lot => lot.FilingNames))
        )
        {
            workspace.Release(filing);
        }

        return After(workspace, shape, next with { Lots = [.. lots] }, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Levels);
        writer.Value(shape);
        sweep.Write(writer);
    }

    /// <summary>Shares out a level's lots, so that the tasks have about as many rows each.</summary>
    private IEnumerable<BuildTask> TasksOf(int level)
    {
        var lots = sweep.LotsOf(level);
        var rows = sweep.RowsOf(level);
        var count = Math.Min(WidestFan, ((rows - 1) / shape.RowsPerTask) + 1);
        var first = 0;
        var shared = 0L;
        for (var lot = 0; lot < lots.Length; lot++)
        {
            var task = shared * count / rows;
            shared += lots[lot].Rows;
            if (shared * count / rows > task)
            {
                yield return new(0, 0, level, first, lot + 1 - first);
                first = lot + 1;
            }
        }
    }
}
