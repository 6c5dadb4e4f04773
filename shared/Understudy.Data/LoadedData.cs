using Understudy.Data.Binding;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>A whole file in memory, as the engine reads it.</summary>
/// <param name="Shards">None is empty, and no id is in them twice.</param>
/// <param name="Repeats">The rows that gave way to a later one of their id.</param>
internal sealed record LoadedData(
    Resolution Resolution,
    RowBlock[] Shards,
    SkippedRows Skipped,
    long Repeats,
    string[] Warnings
)
{
    public Recipe Recipe => Resolution.Recipe;

    public long Rows => Shards.Sum(shard => (long)shard.Count);

    public static LoadedData Read(
        DataParts file,
        Resolution resolution,
        IEnumerable<Condition> asked,
        Action<long>? onRead,
        CancellationToken cancellation
    )
    {
        var binder = new RowBinder(resolution.Recipe, asked);
        var shards = new List<RowBlock>();
        var keys = new List<ulong[]>();
        var gaps = new List<Gaps>();
        foreach (var block in file.BlocksReadAhead())
        {
            cancellation.ThrowIfCancellationRequested();
            shards.Add(binder.Bind(block, out var rawKeys, out var skipped));
            keys.Add(rawKeys);
            gaps.Add(skipped);
            onRead?.Invoke(file.Report.Rows);
        }

        // Row numbers and the nodes of a graph cannot repeat.
        var repeats = 0L;
        foreach (
            var (shard, superseded) in (resolution.Recipe.Input.Id is null ? [] : RepeatedIds.Superseded(keys)).Index()
        )
        {
            if (superseded.AsSpan().Count(true) is > 0 and var count)
            {
                bool[] ofUsable = [.. superseded.Where((_, row) => !gaps[shard].Has(row))];
                shards[shard] = shards[shard].Where(row => !ofUsable[row]);
                repeats += count;
            }
        }

        var listed = new ListedValues(shards);
        var recipe = listed.Rejoined(resolution.Recipe);
        var unknown = recipe.Constraint.Where.Select(listed.Warning).OfType<string>();
        return new(
            resolution with { Recipe = recipe },
            [.. shards.Where(shard => shard.Count > 0)],
            binder.Skipped,
            repeats,
            [.. file.Report.AllWarnings(binder, repeats), .. resolution.Warnings, .. unknown]
        );
    }

    /// <summary>
    /// The solver on all rows. No summary would record a fresh seed, so there is a fixed one, and the answer can be had
    /// again.
    /// </summary>
    public Answer Select(SelectOptions options, CancellationToken cancellation) =>
        Engine.SelectAll(Shards, Recipe with { Seed = Recipe.Seed ?? 0 }, options, cancellation);
}
