using System.Buffers;
using System.Text.RegularExpressions;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>Chooses the columns that a recipe leaves open, by their names and what they hold.</summary>
/// <param name="taken">The columns that the recipe uses for something else.</param>
internal sealed partial class ColumnChoice(RawBlock block, IReadOnlySet<int> taken)
{
    private const double MostGaps = 0.2;
    private const double WordsOfProse = 6;
    private const int SampleRows = 200;

    private static readonly SearchValues<char> Punctuation = SearchValues.Create(":[{|,;");

    private ColumnProfile[]? profiles;

    private IEnumerable<ColumnProfile> Free =>
        (profiles ??= ColumnProfile.Of(block)).Where(column => !taken.Contains(column.Index));

    private IEnumerable<int> FirstRows => Enumerable.Range(0, Math.Min(block.Count, SampleRows));

    public static bool IsLatitude(string name) => WordsOf(name).Any(word => word is "lat" or "latitude");

    public static bool IsLongitude(string name) =>
        WordsOf(name).Any(word => word is "lon" or "lng" or "long" or "longitude");

    /// <summary>
    /// A column without gap or repeat that is named like an id, else one of short codes, else one of names.
    /// </summary>
    public int? Id()
    {
        if (block.Cells is not TextCells || block.IsGraph || block.Columns.Length == 1)
        {
            return null;
        }

        var candidates = Free.Where(column => column.Kind is ColumnKind.Number or ColumnKind.Text).ToList();
        var named = candidates.Where(IsNamedLikeId).OrderBy(column => WordsOf(column.Name) is ["id"] ? 0 : 1);
        var codes = candidates.Where(HoldsCodes).OrderBy(column => FirstTexts(column).Sum(text => text.Length));
        return named.Concat(codes).Concat(candidates.Where(HoldsNames)).FirstOrDefault(IsUnique)?.Index;
    }

    public int[]? Coordinates()
    {
        var numbers = Free.Where(column => column.Kind == ColumnKind.Number).ToList();
        var latitude = numbers.Find(column => IsLatitude(column.Name) && IsMostlyWithin(column.Index, 90));
        var longitude = numbers.Find(column =>
            IsLongitude(column.Name) && column != latitude && IsMostlyWithin(column.Index, 360)
        );
        return latitude is null || longitude is null ? null : [latitude.Index, longitude.Index];
    }

    /// <summary>The column of the longest vectors.</summary>
    public int? Vectors() =>
        Free.Where(column => column.Kind == ColumnKind.Vector)
            .MaxBy(column => FirstRows.Sum(row => block.Cells[row, column.Index].Length))
            ?.Index;

    /// <summary>The number columns, but no ids and codes, nor those whose gaps would cost many rows.</summary>
    public int[] Numbers()
    {
        var numbers = Free.Where(column =>
                column.Kind == ColumnKind.Number && !column.HasCodes && !IsNamedLikeId(column)
            )
            .ToList();
        var full = numbers.FindAll(column => column.Gaps <= Math.Max(MostGaps, 1.5 / block.Count));
        return [.. (full.Count > 0 ? full : numbers).Select(column => column.Index)];
    }

    /// <summary>The column with the most words; if <paramref name="proseOnly"/>, only one of sentences.</summary>
    public int? Text(bool proseOnly) =>
        Free.Where(column => column.Kind == ColumnKind.Text && (!proseOnly || column.Words >= WordsOfProse))
            .MaxBy(column => column.Words)
            ?.Index;

    private static string[] WordsOf(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>The words of movieId, MOVIE_ID and "Movie id".</summary>
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();

    private bool IsNamedLikeId(ColumnProfile column) =>
        block.Cells is TextCells
        && WordsOf(column.Name) switch
        {
            [.., "id" or "uuid" or "guid" or "key" or "code" or "sku" or "isbn"]
            or ["id", ..]
            or ["index"]
            or ["unnamed", "0"] => true,

            // The name alone does not tell movieid from acid.
            [[.., 'i', 'd']] => FirstTexts(column).All(text => text.All(char.IsAsciiDigit)) && IsUnique(column),

            // A data frame's index, whose header was blank.
            ["1"] => column is { Index: 0, Kind: ColumnKind.Number } && block.Columns is [_, not "2", ..],
            _ => false,
        };

    /// <summary>Digits with leading zeros, or words in capitals or with digits.</summary>
    private bool HoldsCodes(ColumnProfile column) =>
        column.HasCodes
        || (HoldsWords(column) && FirstTexts(column).All(text => text.Any(char.IsDigit) || !text.Any(char.IsLower)));

    private bool HoldsNames(ColumnProfile column) =>
        (column.Kind == ColumnKind.Text && WordsOf(column.Name) is ["name"])
        || (column.Index == 0 && HoldsWords(column));

    /// <summary>One word a cell, and no dates, times or lists.</summary>
    private bool HoldsWords(ColumnProfile column) =>
        column is { Kind: ColumnKind.Text, Words: <= 1 }
        && FirstTexts(column).Any(text => text.Any(char.IsLetter))
        && !FirstTexts(column).Any(text => text.ContainsAny(Punctuation));

    private bool IsUnique(ColumnProfile column)
    {
        var (texts, seen) = (block.Texts(column.Index), new HashSet<ulong>());
        return Enumerable
            .Range(0, block.Count)
            .All(row => !Cell.IsBlank(texts[row]) && seen.Add(Hashing.Key(texts[row])));
    }

    private bool IsMostlyWithin(int column, double most) =>
        FirstRows.Count()
        > 2
            * FirstRows.Count(row =>
                NumberText.Read(block.Cells[row, column], block.Mark(column), out var degrees) == Reading.Number
                && Math.Abs(degrees) > most
            );

    private IEnumerable<string> FirstTexts(ColumnProfile column) =>
        FirstRows.Select(row => Cell.Text(block.Cells[row, column.Index]));
}
