using System.Text.RegularExpressions;
using Understudy.Data.Numbers;

namespace Understudy.Data.Formats;

/// <summary>Tells whether the first line of an edge list names the two ends.</summary>
internal static partial class EdgeHeader
{
    /// <summary>Whether the first of these lines is a header.</summary>
    public static bool IsIn(List<Record> links) =>
        links.Count > 1
        && (
            UsualStart().IsMatch(links[0].Text(0))
            || (!IsNumbered(links[0]) && links.Skip(1).All(IsNumbered))
            || NamesWeights(links)
            || ((NamesEnds(links[0]) || NamesPair(links)) && !ComesAgain(links))
        );

    /// <summary>Whether a line has names that only the ends of links go by, and beside them at most a weight.</summary>
    public static bool NamesEnds(Record line) => Ends().IsMatch(string.Join(',', line.Texts()));

    /// <summary>
    /// Whether source and target are followed by a weight and one more column, or by any among which is Gephi's
    /// direction.
    /// </summary>
    public static bool NamesEndsAndAttributes(Record header, Record link)
    {
        static string[] CellsOf(Record line) => Array.ConvertAll(line.Texts(), cell => cell.ToLowerInvariant());

        return CellsOf(header) is ["source", "target", .. var attributes]
            && (
                attributes is ["weight", _] or [_, "weight"]
                || CellsOf(link).Skip(2).Any(cell => cell is "directed" or "undirected")
            );
    }

    /// <summary>A warning if the first link may be none.</summary>
    /// <param name="links">How many there are, with the first.</param>
    public static string? Doubt(Record first, long links, Graph graph)
    {
        const int FewLinks = 4;
        var countsTheRest = IsNumbered(first) && first.Text(1) == $"{links - 1}" && graph.LinksOf(first[1]) == 1;
        var standsApart = !IsNumbered(first) && graph.LinksOf(first[0]) == 1 && graph.LinksOf(first[1]) == 1;
        return links > FewLinks && (countsTheRest || standsApart)
            ? $"Line {first.Line} was read as a link, but may be a header. If it is, set input.header (--header true)."
            : null;
    }

    public static bool IsNumbered(Record link) => link.Text(0).Concat(link.Text(1)).All(char.IsAsciiDigit);

    /// <summary>A word above the numbers that follow the two ends.</summary>
    private static bool NamesWeights(List<Record> links) =>
        Enumerable
            .Range(2, Math.Max(0, links[0].Count - 2))
            .Any(column =>
                GapMarks.IsText(links[0][column])
                && NumberText.IsNumber(links[1][column])
                && !links.Skip(1).Any(link => GapMarks.IsText(link[column]))
            );

    /// <summary>Such as protein1 and protein2, over nodes that are called otherwise.</summary>
    private static bool NamesPair(List<Record> links) =>
        Pair().Match($"{links[0].Text(0)},{links[0].Text(1)}") is { Success: true } pair
        && !links.Skip(1).Any(link => link.Text(0).StartsWith(pair.Groups[1].Value, StringComparison.Ordinal));

    private static bool ComesAgain(List<Record> links) =>
        links
            .Skip(1)
            .SelectMany(link => new[] { link.Text(0), link.Text(1) })
            .Intersect([links[0].Text(0), links[0].Text(1)])
            .Any();

    [GeneratedRegex("^(source|src|from|fromnodeid|node_?1|id_?1)$", RegexOptions.IgnoreCase)]
    private static partial Regex UsualStart();

    [GeneratedRegex(
        "^((source|src|from)(?<rest>[a-z_ ]{0,8}),(target|dst|dest|destination|to)\\k<rest>|head,tail"
            + "|(?<stem>node|id|vertex)_?[1a],\\k<stem>_?[2b])(,weight)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ends();

    [GeneratedRegex(@"^(\p{L}{3,20})[_ ]?[1a],\1[_ ]?[2b]$", RegexOptions.IgnoreCase)]
    private static partial Regex Pair();
}
