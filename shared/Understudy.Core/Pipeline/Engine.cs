using System.Security.Cryptography;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Selecting;

namespace Understudy.Pipeline;

/// <summary>Both phases in process. Recipes must be resolved against the data's columns.</summary>
internal static class Engine
{
    /// <summary>The most rows that are held back to stand for a stream that cannot be read twice.</summary>
    private const int LongestHead = 1 << 20;

    /// <summary>Below 2⁵³, so that any JSON reader keeps it.</summary>
    public static long FreshSeed() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(8)) >>> 11;

    public static Summary Summarize(
        IReadOnlyList<RowBlock> shards,
        Recipe recipe,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation,
        Model? own = null
    ) => Drive(new MemoryWorkspace(shards), Seeded(recipe), new(), threads: 0, progress, cancellation, own);

    /// <summary>The same for shards that nothing else needs. It clears the array once it has read them.</summary>
    /// <param name="onDropped">Is then told their bytes.</param>
    public static Summary Consume(
        RowBlock[] shards,
        Recipe recipe,
        Action<long>? onDropped,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation
    )
    {
        var bytes = shards.Sum(shard => shard.Bytes);
        void Drop()
        {
            Array.Clear(shards);
            onDropped?.Invoke(bytes);
        }

        var workspace = new MemoryWorkspace(shards) { OnShardsReleased = Drop };
        return Drive(workspace, Seeded(recipe), new(), threads: 0, progress, cancellation);
    }

    public static Summary Drive(
        IBuildWorkspace workspace,
        Recipe recipe,
        BuildShape shape,
        int threads,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation,
        Model? own = null
    )
    {
        var plan = Build.Start(workspace, recipe, null, shape, own);
        for (; plan.Tasks.Length > 0; plan = Build.Fold(workspace, plan, cancellation))
        {
            progress?.Report(plan.Progress);
            Threads.For(plan.Tasks.Length, task => Build.Run(workspace, plan.Tasks[task], cancellation), threads);
        }

        progress?.Report(plan.Progress);
        return Build.Result(workspace, plan);
    }

    /// <summary>
    /// A one-pass algorithm in bounded memory. It needs f beforehand: from a first pass if it can have one, else from
    /// the first rows.
    /// </summary>
    public static Summary SummarizeStream(
        Func<IEnumerable<RowBlock>> open,
        bool canReopen,
        Recipe recipe,
        Action<string> warn,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation
    )
    {
        recipe = Seeded(recipe).ForSummary();
        if (!canReopen && recipe.Constraint.Share is { } share)
        {
            throw new InvalidInputException(
                $"A size of {share} needs the rows counted first, and this input can be read only once. "
                    + "Give a file, or a number as the size."
            );
        }

        progress?.Report(new("survey", 0, 0, 0));
        var surveyor = new Surveyor(recipe, null);
        var survey = Surveyor.Nothing;
        var head = new Queue<RowBlock>();
        var wanted = canReopen ? long.MaxValue : Math.Min(surveyor.SampleSize, LongestHead);
        var hasMore = false;
        using var first = open().GetEnumerator();
        while (!hasMore && first.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var block = first.Current;
            var room = wanted - survey.Rows;
            survey = surveyor.Add(survey, block.Where(row => row < room));
            hasMore = block.Count > room;
            if (!canReopen)
            {
                head.Enqueue(block);
            }
        }

        if (hasMore && recipe.Constraint.HasMinimums)
        {
            throw new InvalidInputException(
                "Minimums and proportions need the groups counted first, and this input can be read only once. "
                    + "Give a file, or use the algorithm 'centralized'."
            );
        }

        var fitted = surveyor.Fit(survey, hasMore ? recipe.Constraint.MostPicks : recipe.Constraint.Size);
        var start = StreamCheckpoint.Start(Normalizer.Apply(fitted, survey, cancellation), survey.Sample, cancellation);
        if (hasMore && recipe.Objective!.DependsOnData)
        {
            warn(
                $"The input can be read only once, so its first {survey.Rows:N0} rows stand for all of it"
                    + (
                        start.ScalesEvenly || start.Problem.Fit.Reference.Count == 0
                            ? ""
                            : ", and the objective's sums run over them alone"
                    )
                    + ". If the rows are sorted, shuffle them or give a file."
            );
        }

        IEnumerable<RowBlock> Rest()
        {
            while (head.TryDequeue(out var block) || (first.MoveNext() && (block = first.Current) is not null))
            {
                yield return block;
            }
        }

        var seen = 0L;
        var end = start.Feed(
            (canReopen ? open() : Rest()).Select(block =>
            {
                progress?.Report(
                    new("stream", 0.1 + (hasMore ? 0 : 0.8 * Math.Min(1, (double)seen / survey.Rows)), 0, 0)
                );
                seen += block.Count;
                return block;
            }),
            cancellation
        );
        if (end.Repeats || end.Rows < seen)
        {
            warn("Some ids come more than once, and the last row of each stands. A stream cannot count them.");
        }

        progress?.Report(new("rehearse", 0.9, 0, 0));
        var summary = Summary.Of(end.Finish(cancellation));
        progress?.Report(new("done", 1, 0, 0));
        return summary;
    }

    /// <summary>No summary: the solver on all rows.</summary>
    public static Answer SelectAll(
        IReadOnlyList<RowBlock> shards,
        Recipe recipe,
        SelectOptions options,
        CancellationToken cancellation,
        Model? own = null
    ) =>
        Selector.Select(
            AllRowsSource.Of(Fit(shards, recipe, own), RowBlock.Concat(shards)),
            Request.Of(options),
            cancellation
        );

    public static Problem Fit(IReadOnlyList<RowBlock> shards, Recipe recipe, Model? own = null)
    {
        var surveyor = new Surveyor(Seeded(recipe).ForRows(shards.Sum(shard => (long)shard.Count)), own);
        var survey = shards.Aggregate(Surveyor.Nothing, surveyor.Add);
        return Normalizer.Apply(surveyor.Fit(survey), survey, CancellationToken.None);
    }

    private static Recipe Seeded(Recipe recipe) => recipe with { Seed = recipe.Seed ?? FreshSeed() };
}
