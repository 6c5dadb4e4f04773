using System.Globalization;
using Understudy.Primitives;

namespace Understudy.Data.Binding;

/// <summary>
/// Finds the columns that a recipe names: exactly, or else whatever their case, spacing and Unicode form.
/// </summary>
internal sealed class ColumnNames(RawBlock block)
{
    private const int MostListed = 4096;

    private readonly string[] names = block.Columns;
    private readonly Dictionary<string, int> exact = block
        .Columns.Index()
        .DistinctBy(column => column.Item)
        .ToDictionary(column => column.Item, column => column.Index);

    private ILookup<string, int>? folded;

    public static string[] Numbered(int count) =>
        [.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    /// <summary>
    /// A header's names made usable: a blank one becomes its number, and a repeated one gets a count.
    /// </summary>
    public static string[] Distinct(IEnumerable<string> header, FileReport report)
    {
        string[] given = [.. header.Select(name => name.Trim())];
        var written = given.ToHashSet();
        var used = new HashSet<string>();
        var copies = new Dictionary<string, int>();
        return
        [
            .. given.Select(
                (name, column) =>
                {
                    var stem = name.Length > 0 ? name : (column + 1).ToString(CultureInfo.InvariantCulture);
                    var unique = stem;
                    while ((unique != name && written.Contains(unique)) || !used.Add(unique))
                    {
                        unique = $"{stem} ({copies[stem] = copies.GetValueOrDefault(stem, 1) + 1})";
                    }

                    if (name.Length > 0 && unique != name)
                    {
                        report.Warn(
                            $"Several columns are named {Names.Quote(name)}. "
                                + $"Column {column + 1} is called {Names.Quote(unique)} instead."
                        );
                    }

                    return unique;
                }
            ),
        ];
    }

    public int Find(string name) => TryFind(name) ?? throw Unknown(name);

    /// <summary>The columns of names, ranges (<c>v0..v29</c>) and patterns (<c>emb_*</c>), each once.</summary>
    public int[] FindAll(IEnumerable<string> items) =>
        [
            .. items
                .SelectMany(item => TryFind(item) is { } column ? [column] : Range(item) ?? Matching(item))
                .Distinct(),
        ];

    /// <summary>
    /// A short list that <see cref="FindAll"/> reads as these columns. Only numbered series become ranges, so that it
    /// holds for a file with its columns in another order, unless the names are too many to list.
    /// </summary>
    public List<string> Describe(int[] columns)
    {
        bool Follows(int column, int before) =>
            column == before + 1
            && (
                columns.Length > MostListed
                || (Split(names[before]) is var (stem, number) && names[column] == $"{stem}{number + 1}")
            );

        var items = new List<string>();
        for (int start = 0, end; start < columns.Length; start = end)
        {
            end = start + 1;
            while (end < columns.Length && Follows(columns[end], columns[end - 1]))
            {
                end++;
            }

            var run = columns[start..end];
            var range = $"{names[columns[start]]}..{names[columns[end - 1]]}";
            var isRange =
                run.Length > 2
                && !range.Contains("...")
                && TryFind(range) is null
                && run.SequenceEqual(Range(range) ?? []);
            items.AddRange(isRange ? [range] : run.Select(column => names[column]));
        }

        return items;
    }

    /// <summary>"v12" is ("v", 12). Null without a number at the end, or with a leading zero in it.</summary>
    private static (string Stem, int Number)? Split(string name)
    {
        var start = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        return
            name.AsSpan(start) is not ['0', _, ..]
            && int.TryParse(name.AsSpan(start), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (name[..start], number)
            : null;
    }

    public int? TryFind(string name)
    {
        if (exact.TryGetValue(name, out var column))
        {
            return column;
        }

        folded ??= Enumerable.Range(0, names.Length).ToLookup(other => Hashing.Fold(names[other]));
        return folded[Hashing.Fold(name)].ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw Invalid(
                $"Column {Names.Quote(name)} could be "
                    + $"{string.Join(" or ", several.Take(4).Select(other => Names.Quote(names[other])))}."
            ),
        };
    }

    private int[]? Range(string item)
    {
        if (item.Split("..") is not [var from, var to])
        {
            return null;
        }

        var first = Find(from);
        var last = Find(to);
        int[] between = first <= last ? [.. Enumerable.Range(first, last - first + 1)] : [];

        // Where the file has v0, v1, v10, v11, v2, … the range still means the numbered series.
        if (
            Split(names[first]) is var (stem, low)
            && Split(names[last]) is var (otherStem, high)
            && stem == otherStem
            && low <= high
            && high - low < names.Length
        )
        {
            int[] series =
            [
                .. Enumerable
                    .Range(low, high - low + 1)
                    .Select(number => exact.GetValueOrDefault($"{stem}{number}", -1)),
            ];
            if (
                !series.Contains(-1)
                && (series.Length == between.Length || series.Any(column => column < first || column > last))
            )
            {
                return series;
            }
        }

        return between.Length > 0
            ? between
            : throw Invalid($"In the range {Names.Quote(item)}, the first column stands after the last.");
    }

    private int[] Matching(string item)
    {
        if (!item.Contains('*'))
        {
            throw Unknown(item);
        }

        var parts = Hashing.Fold(item).Split('*');
        int[] matching =
        [
            .. Enumerable.Range(0, names.Length).Where(column => Matches(Hashing.Fold(names[column]), parts)),
        ];
        return matching.Length > 0 ? matching : throw Unknown(item);
    }

    private static bool Matches(ReadOnlySpan<char> name, string[] parts)
    {
        if (name.Length < parts[0].Length + parts[^1].Length || !name.StartsWith(parts[0]) || !name.EndsWith(parts[^1]))
        {
            return false;
        }

        name = name[parts[0].Length..^parts[^1].Length];
        foreach (var part in parts.AsSpan(1..^1))
        {
            var at = name.IndexOf(part);
            if (at < 0)
            {
                return false;
            }

            name = name[(at + part.Length)..];
        }

        return true;
    }

    private InvalidInputException Unknown(string name)
    {
        var hint =
            block.IsGraph ? " It was read as an edge list; for a table, set input.format to csv (--format csv)."
            : block.Cells is TextCells && names.SequenceEqual(Numbered(names.Length))
                ? " It was read without a header: see input.header (--header)."
            : name.All(char.IsAsciiDigit) ? " If its first line is data, set input.header to false (--header false)."
            : "";
        return Invalid(Names.Unknown("column", name, names) + hint);
    }

    private InvalidInputException Invalid(string problem) => new($"{block.File.Name}: {problem}");
}
