using Understudy.Primitives;

namespace Understudy.PhaseTwo;

/// <summary>What one caller asks of a summary or of the data.</summary>
/// <param name="Gone">The keys of the rows that are deleted or excluded.</param>
/// <param name="DeletionsUsed">How many ids that is since the summary was made, held by it or not.</param>
internal sealed record Request(IReadOnlySet<ulong> Gone, int DeletionsUsed)
{
    /// <summary>In place of the recipe's.</summary>
    public Solver? Solver { get; init; }

    public static Request Of(SelectOptions options)
    {
        var gone = KeysOf(options.Exclude ?? []);
        return new(gone, gone.Count) { Solver = options.Solver };
    }

    public static HashSet<ulong> KeysOf(IEnumerable<string> ids)
    {
        var keys = new HashSet<ulong>();
        foreach (var id in ids)
        {
            keys.Add(Hashing.Key(id ?? throw new ArgumentException("An id is null.", nameof(ids))));
        }

        return keys;
    }
}
