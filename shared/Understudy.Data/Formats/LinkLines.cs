namespace Understudy.Data.Formats;

/// <summary>Notices a table whose rows may be the links of a graph: two names a line, which come again.</summary>
internal static class LinkLines
{
    public const string Warning =
        "Each line was read as a row, but they look like the links of a graph. To pick among its nodes, "
        + "set input.format to edges (--format edges). If they are rows, set input.format to csv (--format csv).";

    private const int FewestLinks = 10;
    private const int SampleLinks = 5000;

    public static bool AreIn(RowBatch table, bool hasHeader)
    {
        var count = Math.Min(table.Cells.Count, SampleLinks);
        string[][] links = [.. Enumerable.Range(0, count).Select(row => ValuesIn(table, row)).TakeWhile(IsLink)];
        if (links.Length < Math.Max(count, FewestLinks))
        {
            return false;
        }

        var starts = links.Select(link => link[0]).ToHashSet();
        var ends = links.Select(link => link[1]).ToHashSet();
        string[] nodes = [.. starts.Union(ends)];
        var linksDiffer = 10 * links.DistinctBy(link => (link[0], link[1])).Count() > 9 * links.Length;
        var nodesComeAgain = 2 * nodes.Length < 3 * links.Length;
        var standOnBothSides = 4 * starts.Count(ends.Contains) > Math.Min(starts.Count, ends.Count);
        var areNodes = nodes.All(IsName)
            ? !hasHeader || standOnBothSides
            : !hasHeader && nodes.All(node => IsNumberOfNode(node, table.Cells.Count));
        return linksDiffer && nodesComeAgain && areNodes;
    }

    private static string[] ValuesIn(RowBatch table, int row) =>
        table.Columns.Length switch
        {
            1 => Cell.Text(table.Cells[row, 0]).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries),
            <= 3 => [.. table.Columns.Select((_, column) => Cell.Text(table.Cells[row, column]))],
            _ => [],
        };

    /// <summary>Names may be followed by a weight. Three numbers are as likely a table.</summary>
    private static bool IsLink(string[] values) =>
        values switch
        {
            [var start, var end] => (IsName(start) && IsName(end)) || (start + end).All(char.IsAsciiDigit),
            [var start, var end, [>= '0' and <= '9', ..]] => IsName(start) && IsName(end),
            _ => false,
        };

    private static bool IsName(string node) => node.Any(char.IsLetter) && !node.Contains(' ');

    /// <summary>Nodes are numbered with few holes, so their numbers stay below that of the links' ends.</summary>
    private static bool IsNumberOfNode(string node, int links) =>
        uint.TryParse(node, out var number) && number <= 2L * links;
}
