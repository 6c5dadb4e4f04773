using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Data.Binding;

/// <summary>
/// Reads a column of categories as a 1 among 0s: a place for each listed value, and a last one for all others. Two rows
/// that differ are then a squared distance of 2 apart, as two rows are on average in a standardized number.
/// </summary>
internal sealed class CategoryBinder(string name, string[] values)
{
    /// <summary>A few rare values are expected. More mean that the first rows did not show the usual ones.</summary>
    private const double MostUnlisted = 0.2;

    private const int MostSpellings = 1 << 16;

    private readonly Dictionary<ulong, int> byLabel = values
        .Index()
        .DistinctBy(value => Hashing.Label(value.Item))
        .ToDictionary(value => Hashing.Label(value.Item), value => value.Index);

    // Values repeat, and folding one costs far more than hashing it.
    private readonly Dictionary<ulong, int> bySpelling = [];
    private long rows;
    private long unlisted;

    public string Name => name;

    public int Width => values.Length + 1;

    public string? Warning =>
        unlisted > MostUnlisted * rows
            ? $"In column {Names.Quote(name)}, {unlisted} rows have a value that input.categories does not list. "
                + "They count as one category."
            : null;

    /// <param name="places">All zero.</param>
    public void Read(ReadOnlySpan<byte> cell, Span<double> places)
    {
        if (bySpelling.Count == MostSpellings)
        {
            bySpelling.Clear();
        }

        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(bySpelling, Hashing.Key(cell), out var isKnown);
        place = isKnown ? place : byLabel.GetValueOrDefault(Hashing.Label(Cell.Text(cell)), values.Length);
        places[place] = 1;
        rows++;
        unlisted += place == values.Length && !Cell.IsBlank(cell) ? 1 : 0;
    }
}
