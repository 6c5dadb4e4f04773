using Understudy.Rows;
using Understudy.Summaries;
using Understudy.Summarizers;

namespace Understudy;

/// <summary>
/// The few rows of a data set from which a good selection can be made after deletions, without reading the data again.
/// It is immutable and safe to share between threads. Keep it: the first selection prepares what makes later ones
/// quick.
/// </summary>
public sealed class Summary
{
    private readonly Contents contents;
    private readonly Lock warming = new();
    private Selector? selector;

    private Summary(Contents contents) => this.contents = contents;

    /// <summary>The recipe that made it, with the objective and the seed that were used.</summary>
    public Recipe Recipe => contents.Problem.Recipe;

    /// <summary>Names this summary. Erasing rows keeps the name.</summary>
    public string Version => contents.Version;

    /// <summary>How many rows of data it was made from.</summary>
    public long Rows => contents.DataRows;

    /// <summary>The ids of the rows that can be picked.</summary>
    public IReadOnlyList<string> Ids =>
        field ??= Array.AsReadOnly([.. Enumerable.Range(0, contents.Pickable).Select(contents.Rows.Id)]);

    internal Contents Contents => contents;

    internal int Rank => contents.Problem.Parameters.Rank;

    internal int ReferenceRows => contents.Problem.Frame.Reference.Count;

    internal Bucket[] Buckets => contents.Coreset.Buckets;

    internal ulong[] Keys => contents.Rows.Keys[..contents.Pickable];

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
    public Answer Select(
        IEnumerable<string>? exclude = null,
        Solver? solver = null,
        CancellationToken cancellationToken = default
    )
    {
        var keys = KeysOf(exclude ?? []);
        return SelectWithout(keys, contents.Erased + Uncounted(keys).Count(), solver, cancellationToken);
    }

    /// <summary>A summary that holds nothing of these rows: no id, field or vector, and no link to them.</summary>
    public Summary Erase(IEnumerable<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        var keys = KeysOf(ids);
        ulong[] counted = [.. Uncounted(keys)];
        return new(
            Eraser.Erase(contents, keys.Contains) with
            {
                Erased = contents.Erased + counted.Length,
                Fingerprints = [.. contents.Fingerprints.Concat(counted).Order()],
            }
        );
    }

    internal static Summary Of(Contents contents) => new(contents with { Version = SummaryFile.NameOf(contents) });

    internal static Summary FromBytes(ReadOnlyMemory<byte> bytes, Model? own = null) =>
        new(SummaryFile.Read(bytes, own));

    internal static bool HasMagic(ReadOnlySpan<byte> start) => SummaryFile.HasMagic(start);

    internal ReadOnlyMemory<byte> ToBytes() => SummaryFile.Write(contents);

    internal Summary WithVersion(string version) => new(contents with { Version = version });

    internal Summary Erase(Func<ulong, bool> isErased, int deletionsUsed) =>
        new(Eraser.Erase(contents, isErased) with { Erased = deletionsUsed });

    internal SummaryPicture Picture() => SummaryPicture.Of(contents);

    internal Answer SelectWithout(
        IReadOnlySet<ulong> keys,
        int deletionsUsed,
        Solver? solver = null,
        CancellationToken cancellation = default
    )
    {
        if (solver is { } chosen && !Enum.IsDefined(chosen))
        {
            throw new ArgumentOutOfRangeException(nameof(solver), solver, "There is no such solver.");
        }

        lock (warming)
        {
            selector ??= new(contents);
        }

        return selector.Select(keys, deletionsUsed, solver, cancellation);
    }

    private static HashSet<ulong> KeysOf(IEnumerable<string> ids)
    {
        var keys = new HashSet<ulong>();
        foreach (var id in ids)
        {
            keys.Add(Hashing.Key(id ?? throw new ArgumentException("An id is null.", nameof(ids))));
        }

        return keys;
    }

    private IEnumerable<ulong> Uncounted(HashSet<ulong> keys) =>
        keys.Select(contents.Fingerprint).Where(print => Array.BinarySearch(contents.Fingerprints, print) < 0);
}
