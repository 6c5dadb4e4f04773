using System.Runtime.CompilerServices;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Selecting;
using Understudy.Summaries;

namespace Understudy;

/// <summary>
/// The few rows of a data set from which a good selection can be made after deletions, without reading the data again.
/// It is immutable and safe to share between threads. Keep it: the first selection prepares what makes later ones
/// quick.
/// </summary>
public sealed class Summary
{
    private readonly SummaryContents contents;
    private readonly Lock warming = new();
    private SummarySource? source;
    private ReserveSource? withReserve;

    private Summary(SummaryContents contents) => this.contents = contents;

    /// <summary>The recipe that made it, with the objective and the seed that were used.</summary>
    public Recipe Recipe => contents.Problem.Recipe;

    /// <summary>Names this summary. Erasing rows keeps the name.</summary>
    public string Version => contents.Version;

    /// <summary>How many rows of data it was made from.</summary>
    public long Rows => contents.DataRows;

    /// <summary>The ids of the rows that can be picked.</summary>
    public IReadOnlyList<string> Ids =>
        field ??= Array.AsReadOnly([.. Enumerable.Range(0, contents.Pickable).Select(contents.Rows.Id)]);

    /// <summary>A warning for whoever made it.</summary>
    internal string? Caution => Overfitting.Warning(Contents.Problem, Rank);

    internal SummaryContents Contents => contents;

    internal SummarySource Source
    {
        get
        {
            lock (warming)
            {
                return source ??= new(contents);
            }
        }
    }

    internal int Rank => contents.Problem.Parameters.Rank;

    internal int ReferenceRows => contents.Problem.Fit.Reference.Count;

    internal Bucket[] Buckets => contents.Coreset.Buckets;

    internal ulong[] Keys => contents.Rows.Keys[..contents.Pickable];

    /// <summary>The most memory that it holds for selecting, once it is warm.</summary>
    internal long WarmBytes => source?.Bytes ?? 0;

    /// <summary>Reads a summary that <see cref="Save"/>, the command or the service wrote.</summary>
    /// <exception cref="InvalidInputException">It is no summary, is damaged, or is of a later format.</exception>
    public static Summary Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return FromBytes(SummaryFile.ReadAll(stream));
    }

    /// <summary>Writes the summary in its versioned, checksummed format.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(ToBytes().Span);
    }

    /// <summary>Phase II: the best selection without the excluded rows. The summary is left as it is.</summary>
    /// <param name="exclude">Ids to leave out. They need not be in the summary.</param>
    /// <param name="solver">In place of the recipe's.</param>
    /// <param name="cancellationToken">Stops the solver.</param>
    [OverloadResolutionPriority(1)] // Keeps Select(null) unambiguous.
    public Answer Select(
        IEnumerable<string>? exclude = null,
        Solver? solver = null,
        CancellationToken cancellationToken = default
    ) => Select(new SelectOptions { Exclude = exclude, Solver = solver }, cancellationToken);

    /// <summary>Phase II for one caller's own question. The summary is left as it is.</summary>
    /// <param name="options">What is asked.</param>
    /// <param name="cancellationToken">Stops the solver.</param>
    public Answer Select(SelectOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var request = Request.Of(options);
        // An erased id is no longer kept.
        var kept = request.Keep.Where(id => Uncounted([Hashing.Key(id)]).Any());
        var used = contents.Erased + Uncounted(request.Gone).Count();
        return Answer(request with { DeletionsUsed = used, Keep = [.. kept] }, cancellationToken);
    }

    /// <summary>A summary that holds nothing of these rows: no id, field or vector, and no link to them.</summary>
    public Summary Erase(IEnumerable<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        var keys = Request.KeysOf(ids);
        ulong[] counted = [.. Uncounted(keys)];
        return new(
            Eraser.Erase(contents, keys.Contains) with
            {
                Erased = contents.Erased + counted.Length,
                Fingerprints = [.. contents.Fingerprints.Concat(counted).Order()],
            }
        );
    }

    internal static Summary Of(SummaryContents contents) =>
        new(contents with { Version = SummaryFile.NameOf(contents) });

    internal static Summary FromBytes(ReadOnlyMemory<byte> bytes, Model? own = null) =>
        new(SummaryFile.Read(bytes, own));

    internal static bool HasMagic(ReadOnlySpan<byte> start) => SummaryFile.HasMagic(start);

    internal ReadOnlyMemory<byte> ToBytes() => SummaryFile.Write(contents);

    /// <summary>A twin that is ready to select. This one stays as small as it was.</summary>
    internal Summary Warm() => new(contents) { source = new(contents) };

    internal Summary WithVersion(string version) => new(contents with { Version = version });

    internal Summary Erase(Func<ulong, bool> isErased, int deletionsUsed) =>
        new(Eraser.Erase(contents, isErased) with { Erased = deletionsUsed });

    internal SummaryPicture Picture() => SummaryPicture.Of(contents);

    /// <summary>The answer from the summary, or from a reserve that it holds itself.</summary>
    internal Answer Answer(Request request, CancellationToken cancellation) =>
        contents.Reserve is null
            ? Selector.Select(Source, request, cancellation)
            : Selector.SelectAsync(Source, _ => request, OpenReserve, cancellation).GetAwaiter().GetResult();

    /// <summary>The same under the same name, for a store that keeps the reserve apart.</summary>
    internal Summary WithoutReserve() => new(contents with { Reserve = null });

    internal Summary With(Reserve reserve) => new(contents with { Reserve = reserve });

    /// <summary>It is in memory, so the task is done at once.</summary>
    private Task<ReserveSource> OpenReserve()
    {
        lock (warming)
        {
            return Task.FromResult(withReserve ??= new(Source, contents.Reserve!));
        }
    }

    private IEnumerable<ulong> Uncounted(IEnumerable<ulong> keys) =>
        keys.Select(contents.Fingerprint).Where(print => Array.BinarySearch(contents.Fingerprints, print) < 0);
}
