using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>One round of a build: its tasks, what each does, and how their results lead to the next round.</summary>
internal abstract class Stage : IStorable<Stage>
{
    /// <summary>Bounds the fold's reading and the orchestration's history, however many shards there are.</summary>
    protected const int WidestFan = 64;

    private const long BatchBytes = 64 << 20;
    private const int BatchRows = 100_000;

    protected enum Kind : byte
    {
        Survey,
        ScoreByNumber,
        LevelsByNumber,
        Scout,
        Stream,
        Rehearse,
        Done,
        Score,
        Levels,
    }

    public static Stage Read(ByteReader reader) =>
        reader.Value<Kind>() switch
        {
            Kind.Survey => new SurveyStage(
                Recipe.Parse(reader.Text()),
                reader.Value<BuildShape>(),
                null,
                reader.AtEnd ? [] : reader.Array<ulong>(),
                !reader.AtEnd && reader.Flag()
            ),
            Kind.ScoreByNumber or Kind.LevelsByNumber => RestartStage.Passing(reader),
            Kind.Score => new ScoreStage(reader.Value<BuildShape>()),
            Kind.Levels => new LevelStage(reader.Value<BuildShape>(), SweepState.Read(reader)),
            Kind.Scout => new ScoutStage(reader.Value<int>()),
            Kind.Stream => new StreamStage(reader.Text(), reader.Value<int>()),
            Kind.Rehearse => new RehearseStage(reader.Value<int>(), reader.Flag() ? reader.Text() : null),
            Kind.Done => new DoneStage(reader.Text(), reader.Flag() ? reader.Text() : null, reader.Value<int>()),
            _ => throw new InvalidInputException("The stored data is damaged: a build is in no known stage."),
        };

    public abstract IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace);

    public abstract BuildProgress Progress(IBuildWorkspace workspace);

    public abstract void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation);

    public abstract Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation);

    public abstract void Write(ByteWriter writer);

    /// <summary>
    /// All shards, cut into tasks; one task if there are no shards. In process there is one for each processor: every
    /// task's result holds thousands of rows, which for wide rows is as much as a shard.
    /// </summary>
    protected static IEnumerable<BuildTask> Spread(IBuildWorkspace workspace)
    {
        var count = Math.Clamp(workspace.ShardCount, 1, workspace.HoldsShards ? Environment.ProcessorCount : WidestFan);
        int Start(int task) => (int)((long)task * workspace.ShardCount / count);
        return Enumerable
            .Range(0, count)
            .Select(task => new BuildTask(0, 0, null, Start(task), Start(task + 1) - Start(task)));
    }

    protected static BucketWriter BucketWriterOf(
        IBuildWorkspace workspace,
        Problem problem,
        BuildShape shape,
        BuildTask task
    ) =>
        new(problem.Parameters.Seed, task.Round, task.Index, shape.FewestFiledRows, (name, filing) =>
            workspace.Write(name, workspace.HoldsShards ? filing : filing.Detached())
        );

    protected static IEnumerable<RowBlock> Shards(
        IBuildWorkspace workspace,
        BuildTask task,
        CancellationToken cancellation
    )
    {
        for (var shard = task.FirstShard; shard < task.FirstShard + task.ShardCount; shard++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return workspace.Shard(shard);
        }
    }

    /// <summary>
    /// The same in batches, since each costs a copy of the thousands of rows that a task keeps. Stored shards come one
    /// at a time, which bounds the task's memory.
    /// </summary>
    protected static IEnumerable<List<RowBlock>> Batches(
        IBuildWorkspace workspace,
        BuildTask task,
        CancellationToken cancellation
    )
    {
        List<RowBlock> batch = [];
        foreach (var shard in Shards(workspace, task, cancellation).Where(shard => shard.Count > 0))
        {
            batch.Add(shard);
            var isFull = batch.Sum(block => block.Count) >= BatchRows || batch.Sum(block => block.Bytes) >= BatchBytes;
            if (isFull || !workspace.HoldsShards)
            {
                yield return batch;
                batch = [];
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    /// <summary>The tasks' results, one at a time, so that the fold need not hold them all.</summary>
    protected static IEnumerable<T> Results<T>(IBuildWorkspace workspace, BuildPlan plan, string kind = "t")
        where T : class, IStorable<T>
    {
        foreach (var task in plan.Tasks)
        {
            yield return workspace.Read<T>(ValueNames.Result(task, kind));
            workspace.Release(ValueNames.Result(task, kind));
        }
    }

    protected static void WriteOptional(ByteWriter writer, string? text)
    {
        writer.Flag(text is not null);
        if (text is not null)
        {
            writer.Text(text);
        }
    }
}

/// <summary>The names of a build's values in its workspace.</summary>
internal static class ValueNames
{
    public const string Problem = "problem";
    public const string Singles = "singles";
    public const string Held = "kept";
    public const string Probes = "probes";
    public const string Shortlist = "shortlist";

    public static string Stage(int round) => $"r{round}/stage";

    public static string Stream(int round) => $"r{round}/stream";

    public static string Result(BuildTask task, string kind = "t") => $"r{task.Round}/{kind}{task.Index}";
}
