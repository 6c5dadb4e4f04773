using System.Runtime.CompilerServices;
using Understudy.Pipeline;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>A CSV, JSON, JSON Lines, Parquet, .npy, Excel or edge-list file to summarize or select from.</summary>
public sealed class DataSource
{
    /// <summary>Small, so that a stream's memory is that of its summary and not of its blocks.</summary>
    private const int StreamBlockBytes = 1 << 19;

    private readonly string name;
    private readonly Stream? given;
    private readonly long origin;
    private readonly Action<string> warn;

    private DataSource(string name, Stream? given, Action<string>? warn) =>
        (this.name, this.given, origin, this.warn) = (
            name,
            given,
            given is { CanSeek: true } ? given.Position : 0,
            warn ?? (_ => { })
        );

    /// <summary>Told once what was chosen where the recipe left it open.</summary>
    internal Action<Resolution>? OnResolved { get; set; }

    /// <summary>Told the number of rows read so far.</summary>
    internal Action<long>? OnRead { get; set; }

    /// <summary>A file, which each call opens and closes.</summary>
    /// <param name="path">Its ending is a hint of the format.</param>
    /// <param name="warn">Is told of skipped rows, repeated ids and whatever else had to be guessed.</param>
    public static DataSource FromFile(string path, Action<string>? warn = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new(path, null, warn);
    }

    /// <summary>A stream, which is left open. One that cannot seek serves a single call.</summary>
    /// <param name="stream">Is read from its present position.</param>
    /// <param name="name">Stands in messages, and its ending is a hint of the format.</param>
    /// <param name="warn">Is told of skipped rows, repeated ids and whatever else had to be guessed.</param>
    public static DataSource FromStream(Stream stream, string name, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrEmpty(name);
        return new(name, stream, warn);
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
        recipe ??= new();
        if (recipe.Algorithm != Algorithm.Centralized)
        {
            return Reading(stream => SummarizeStream(stream, recipe, progress, cancellationToken));
        }

        var data = Load(recipe, cancellationToken);
        return Engine.Summarize(data.Shards, data.Recipe, progress, cancellationToken);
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
        return Load(recipe ?? new(), cancellationToken).Select(options, cancellationToken);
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
    internal LoadedData Load(Recipe recipe, CancellationToken cancellation) =>
        Reading(stream =>
        {
            var data = Load(stream, recipe, chooseId: true, cancellation);

            // An id column was chosen from the first rows. If the rest prove it wrong, no row may be lost for that.
            if (
                recipe.Input.Id is null
                && data.Recipe.Input.Id is { } id
                && (data.Repeats > 0 || data.Skipped.ByColumn.ContainsKey(id))
                && stream.CanSeek
            )
            {
                data = Load(stream, recipe, chooseId: false, cancellation);
            }

            OnResolved?.Invoke(data.Resolution);
            Array.ForEach(data.Warnings, warn);
            return data.Shards.Length > 0 ? data : throw NoUsableRows(data.Skipped);
        });

    private LoadedData Load(Stream stream, Recipe recipe, bool chooseId, CancellationToken cancellation)
    {
        using var file = Open(stream, recipe, ReadLimits.SmallBlockBytes);
        try
        {
            return LoadedData.Read(file, RecipeResolver.Resolve(recipe, file.First, chooseId), OnRead, cancellation);
        }
        catch (InvalidInputException)
        {
            // What was guessed or left out often explains the refusal.
            Array.ForEach([.. file.Report.Warnings], warn);
            throw;
        }
    }

    private Summary SummarizeStream(
        Stream stream,
        Recipe recipe,
        IProgress<BuildProgress>? progress,
        CancellationToken cancellation
    )
    {
        using var first = Open(stream, recipe, StreamBlockBytes);
        var (resolution, passes) = (RecipeResolver.Resolve(recipe, first.First), 0);
        OnResolved?.Invoke(resolution);

        IEnumerable<RowBlock> Pass()
        {
            using var again = passes++ == 0 ? null : Open(stream, recipe, StreamBlockBytes);
            var (file, binder) = (again ?? first, new RowBinder(resolution.Recipe));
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
                throw NoUsableRows(binder.Skipped);
            }
        }

        return Engine.SummarizeStream(Pass, stream.CanSeek, resolution.Recipe, warn, progress, cancellation);
    }

    private T Reading<T>(Func<Stream, T> read)
    {
        using var opened = given is null ? OpenFile(name) : null;
        return read(given ?? opened!);
    }

    private DataFile Open(Stream stream, Recipe recipe, int laterBlockBytes)
    {
        if (stream.CanSeek)
        {
            stream.Position = origin;
        }

        return DataFile.Open(stream, Path.GetFileName(name), recipe, laterBlockBytes);
    }

    private InvalidInputException NoUsableRows(SkippedRows skipped) =>
        new($"{Path.GetFileName(name)} has no usable rows. {skipped.Warning}");
}
