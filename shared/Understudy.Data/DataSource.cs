using System.Runtime.CompilerServices;
using Understudy.Data.Binding;
using Understudy.Data.Choosing;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>Data to summarize or select from: CSV, JSON, Parquet, Arrow, NumPy, Excel and other files.</summary>
public sealed class DataSource
{
    /// <summary>Small, so that a stream's memory is that of its summary and not of its blocks.</summary>
    private const int StreamBlockBytes = 1 << 19;

    private readonly Func<DataPart[]> findParts;
    private readonly Action<string> warn;

    internal DataSource(Func<DataPart[]> findParts, Action<string>? warn)
    {
        this.findParts = findParts;
        this.warn = warn ?? (_ => { });
    }

    /// <summary>Told once what was chosen where the recipe left it open.</summary>
    internal Action<Resolution>? OnResolved { get; set; }

    /// <summary>Told the number of rows read so far.</summary>
    internal Action<long>? OnRead { get; set; }

    /// <summary>Told the bytes of the rows, once a build has let go of them.</summary>
    internal Action<long>? OnDropped { get; set; }

    /// <summary>A file, which each call opens and closes, or a folder of parts.</summary>
    /// <param name="path">Its ending is a hint of the format.</param>
    /// <param name="warn">Is told of skipped rows, repeated ids and whatever else had to be guessed.</param>
    public static DataSource FromFile(string path, Action<string>? warn = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return FromFiles([path], warn);
    }

    /// <summary>Files or folders that make one table, in this order. The rows' numbers run on through them.</summary>
    /// <param name="paths">Their endings are hints of their formats.</param>
    /// <param name="warn">Is told of skipped rows, repeated ids and whatever else had to be guessed.</param>
    public static DataSource FromFiles(IEnumerable<string> paths, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        string[] all = [.. paths];
        return all.Length > 0 && !all.Any(string.IsNullOrEmpty)
            ? new(() => DataPart.At(all, warn ?? (_ => { })), warn)
            : throw new ArgumentException("There must be a path, and none may be empty.", nameof(paths));
    }

    /// <summary>A stream, which is left open. One that cannot seek serves a single call.</summary>
    /// <param name="stream">Is read from its present position.</param>
    /// <param name="name">Stands in messages, and its ending is a hint of the format.</param>
    /// <param name="warn">Is told of skipped rows, repeated ids and whatever else had to be guessed.</param>
    public static DataSource FromStream(Stream stream, string name, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrEmpty(name);
        var part = new DataPart(stream, Path.GetFileName(name));
        return new(() => [part], warn);
    }

    /// <summary>
    /// Phase I. The centralized algorithm holds all rows in memory; the others hold only their summary.
    /// </summary>
    /// <param name="recipe">
    /// What it leaves open is chosen from the columns, and shown in <see cref="Summary.Recipe"/>.
    /// </param>
    /// <param name="progress">Is told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The data cannot be read, or does not suit the recipe.</exception>
    public Summary Summarize(
        Recipe? recipe = null,
        IProgress<BuildProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        recipe = (recipe ?? new()).ForSummary();
        var data = recipe.Algorithm == Algorithm.Centralized ? Load(recipe, cancellationToken) : null;
        var summary = data is null
            ? SummarizeStream(findParts(), recipe, progress, cancellationToken)
            : Engine.Consume(data.Shards, data.Recipe, OnDropped, progress, cancellationToken);
        if (summary.Caution is { } caution)
        {
            warn(caution);
        }

        return summary;
    }

    /// <summary>Runs the solver on all rows, without a summary.</summary>
    /// <param name="recipe">
    /// What it leaves open is chosen from the columns. Without a seed, the same data gives the same answer.
    /// </param>
    /// <param name="exclude">Ids to leave out.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The data cannot be read, or does not suit the recipe.</exception>
    [OverloadResolutionPriority(1)] // Keeps Select(recipe, null) unambiguous.
    public Answer Select(
        Recipe? recipe = null,
        IEnumerable<string>? exclude = null,
        CancellationToken cancellationToken = default
    ) => Select(recipe, new SelectOptions { Exclude = exclude }, cancellationToken);

    /// <summary>The same for a caller's own question.</summary>
    /// <exception cref="InvalidInputException">As for the other overload; or the request cannot be met.</exception>
    public Answer Select(Recipe? recipe, SelectOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Condition[] asked = [.. (options.Where ?? []).Select(filter => filter?.Condition).OfType<Condition>()];
        var data = Load(recipe ?? new(), asked, cancellationToken);
        var answer = data.Select(options, cancellationToken);
        foreach (var warning in answer.Warnings)
        {
            warn(warning);
        }

        return answer;
    }

    internal static FileStream OpenFile(string path)
    {
        try
        {
            return new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "is a folder, not a file."
                : File.Exists(path) ? $"cannot be read: {error.Message}"
                : "does not exist.";
            throw new InvalidInputException($"The file '{path}' {cause}", inner: error);
        }
    }

    /// <summary>All usable rows, each id once.</summary>
    internal LoadedData Load(Recipe recipe, CancellationToken cancellation) => Load(recipe, [], cancellation);

    private LoadedData Load(Recipe recipe, Condition[] asked, CancellationToken cancellation)
    {
        var parts = findParts();
        var data = Load(parts, recipe, asked, chooseId: true, cancellation);

        // An id column was chosen from the first rows. If the rest prove it wrong, no row may be lost for that.
        if (
            recipe.Input.Id is null
            && data.Recipe.Input.Id is { } id
            && (data.Repeats > 0 || data.Skipped.ByColumn.ContainsKey(id))
            && parts.All(part => part.CanBeReread)
        )
        {
            data = Load(parts, recipe, asked, chooseId: false, cancellation);
        }

        OnResolved?.Invoke(data.Resolution);
        Array.ForEach(data.Warnings, warn);
        return data.Shards.Length > 0 ? data : throw NoUsableRows(parts, data.Skipped);
    }

    private LoadedData Load(
        DataPart[] parts,
        Recipe recipe,
        Condition[] asked,
        bool chooseId,
        CancellationToken cancellation
    )
    {
        using var file = new DataParts(parts, recipe, ReadLimits.SmallBlockBytes);
        try
        {
            var resolution = file.Resolve(recipe, chooseId);
            return LoadedData.Read(file, resolution, asked, OnRead, cancellation);
        }
        catch (InvalidInputException)
        {
            // What was guessed or left out often explains the refusal.
            Array.ForEach([.. file.Report.Warnings], warn);
            throw;
        }
    }

    private Summary SummarizeStream(
        DataPart[] parts,
        Recipe recipe,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation
    )
    {
        using var first = new DataParts(parts, recipe, StreamBlockBytes);
        var resolution = RestartingIds.ResolveWithout(recipe, first, parts);
        if (recipe.Constraint.Where.Any(condition => condition.Values is { Count: > 1 }))
        {
            var listed = new ListedValues([new RowBinder(resolution.Recipe).Bind(first.Sample)]);
            resolution = resolution with { Recipe = listed.Rejoined(resolution.Recipe) };
        }

        var passes = 0;
        OnResolved?.Invoke(resolution);
        Array.ForEach(resolution.Warnings, warn);

        IEnumerable<RowBlock> Pass()
        {
            using var again = passes++ == 0 ? null : new DataParts(parts, recipe, StreamBlockBytes);
            var file = again ?? first;
            var binder = new RowBinder(resolution.Recipe);
            foreach (var block in file.Blocks())
            {
                cancellation.ThrowIfCancellationRequested();
                OnRead?.Invoke(file.Report.Rows);
                if (binder.Bind(block) is { Count: > 0 } rows)
                {
                    yield return rows;
                }
            }

            if (again is null)
            {
                Array.ForEach(file.Report.AllWarnings(binder, repeatedIds: 0), warn);
            }

            if (binder.Skipped.Count == file.Report.Rows)
            {
                throw NoUsableRows(parts, binder.Skipped);
            }
        }

        var canReread = parts.All(part => part.CanBeReread);
        return Engine.SummarizeStream(Pass, canReread, resolution.Recipe, warn, progress, cancellation);
    }

    private static InvalidInputException NoUsableRows(DataPart[] parts, SkippedRows skipped) =>
        new(
            $"{Names.List([.. parts.Select(part => part.Name)])} has no usable rows. {skipped.Warning} "
                + "To keep rows with gaps among their numbers, name no columns, or give input.fill in a recipe."
        );
}
