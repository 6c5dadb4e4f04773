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
        if (!sweep.IsDone && sweep.Segments.Length > 0)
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
            .Segments.Select(sweep.LevelOf)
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
            BucketWriterOf(workspace, problem, shape, task)
        );
        foreach (var segment in sweep.SegmentsOf(level).AsSpan(task.FirstShard, task.ShardCount))
        {
            scorer.Score(segment, workspace.Read<Filing>, cancellation);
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
        List<BucketSegment> segments = [.. sweep.Segments.Where(segment => sweep.LevelOf(segment) < end)];
        foreach (var findings in Results<Findings>(workspace, plan))
        {
            segments.AddRange(findings.Segments);
            foreach (var list in findings.Lists)
            {
                lists[list.Level] = lists.TryGetValue(list.Level, out var before)
                    ? before.With(list, problem.Parameters.Seed, most)
                    : list;
            }
        }

        var next = ThresholdSweep.Advance(problem, sweep, [.. lists.Values], end);
        foreach (
            var filing in sweep
                .Segments.SelectMany(segment => segment.FilingNames)
                .Except(segments.SelectMany(segment => segment.FilingNames))
        )
        {
            workspace.Release(filing);
        }

        return After(workspace, shape, next with { Segments = [.. segments] }, cancellation);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Levels);
        writer.Value(shape);
        sweep.Write(writer);
    }

    /// <summary>Shares out a level's segments, so that the tasks have about as many rows each.</summary>
    private IEnumerable<BuildTask> TasksOf(int level)
    {
        var segments = sweep.SegmentsOf(level);
        var rows = sweep.RowsOf(level);
        var count = Math.Min(WidestFan, ((rows - 1) / shape.RowsPerTask) + 1);
        var first = 0;
        var shared = 0L;
        for (var segment = 0; segment < segments.Length; segment++)
        {
            var task = shared * count / rows;
            shared += segments[segment].Rows;
            if (shared * count / rows > task)
            {
                yield return new(0, 0, level, first, segment + 1 - first);
                first = segment + 1;
            }
        }
    }
}
