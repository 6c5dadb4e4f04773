using System.Runtime.InteropServices;
using Understudy.Data.Text;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Formats;

/// <summary>
/// Edge lists: two nodes a line. The rows are the nodes, so the whole graph is held before the first is known.
/// </summary>
internal static class EdgeFormat
{
    private static readonly string[] HeaderStarts =
    [
        "SOURCE",
        "SRC",
        "FROM",
        "FROMNODEID",
        "NODE1",
        "NODE_1",
        "ID1",
        "ID_1",
    ];

    /// <summary>Pairs of whole numbers, or of names that stand on both sides, between spaces or tabs.</summary>
    public static bool Detect(string sample, ReadContext context)
    {
        if (context.NamedColumns.Any() || context.Input is { Separator: not null } or { Header: not null })
        {
            return false;
        }

        var comments = string.Concat(sample.Split(['\n', '\r'], 20).SkipLast(1).Where(line => line.StartsWith('#')));
        var isAnnounced =
            comments.Contains("node", StringComparison.OrdinalIgnoreCase)
            || comments.Contains("edge", StringComparison.OrdinalIgnoreCase);
        var wantsLinks = context.Recipe.Objective is { Type.ReadsGraphs: true };
        if (context.Extension is "csv" or "tsv" && !isAnnounced && !wantsLinks)
        {
            return false;
        }

        var links = DialectDetector.Sample(sample, context.Input.Skip ?? 0, new(' ', Quotes: false));
        if (links.Count == 0 || !links.TrueForAll(link => link.Count == 2 || (link.Count > 2 && isAnnounced)))
        {
            return false;
        }

        string[] ends = [.. links.SelectMany(link => new[] { link.Text(0), link.Text(1) })];
        return ends.All(end => end.All(char.IsAsciiDigit))
            || (
                ends.All(end => end.Any(char.IsLetter) && !end.Contains(',') && !end.Contains(';'))
                && (
                    isAnnounced
                    || wantsLinks
                    || links.Select(link => link.Text(0)).Intersect(links.Select(link => link.Text(1))).Any()
                )
            );
    }

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        var (nodes, numbers, neighbours) = (new List<Record>(), new Dictionary<ulong, int>(), new List<List<ulong>>());

        List<ulong> NeighboursOf(Record link, int end, ulong key)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var known);
            if (!known)
            {
                number = nodes.Count;
                nodes.Add(link.Only(end));
                neighbours.Add([]);
            }

            return neighbours[number];
        }

        foreach (var link in Links(text, context))
        {
            var (from, to) = (Hashing.Key(link[0]), Hashing.Key(link[1]));
            var (ofFrom, ofTo) = (NeighboursOf(link, 0, from), NeighboursOf(link, 1, to));
            if (from != to)
            {
                ofFrom.Add(to);
                ofTo.Add(from);
            }
        }

        var next = 0;
        long BytesOfLinks(int node) => sizeof(ulong) * (long)neighbours[node].Count;

        foreach (var batch in RowBatch.Of(nodes, () => ["node"], context.LaterBlockBytes, BytesOfLinks))
        {
            yield return batch with
            {
                Links = SetColumn.Of(neighbours.GetRange(next, batch.Lines.Length)),
            };
            next += batch.Lines.Length;
        }
    }

    private static IEnumerable<Record> Links(TextSource text, ReadContext context)
    {
        var (input, report) = (context.Input, context.Report);
        var skip = input.Skip ?? 0;
        report.Separator = input.Separator
            ?? "\t,;|".Cast<char?>().FirstOrDefault(separator => Splits(text.Sample, skip, separator))
            ?? ' ';
        var dialect = new Dialect(report.Separator, Quotes: report.Separator is not (' ' or '\t'));
        report.Header = input.Header ?? HasHeader(DialectDetector.Sample(text.Sample, skip, dialect));
        var links = DelimitedRecords
            .Read(text, dialect)
            .Where(record => record.Line > skip && record.Extent > 0 && !DialectDetector.IsComment(record));
        var hasMore = false;
        foreach (var link in links.Skip(report.Header.Value ? 1 : 0))
        {
            hasMore |= link.Extent > 2;
            yield return Cell.IsBlank(link[0]) || Cell.IsBlank(link[1])
                ? throw new InvalidInputException($"Line {link.Line} does not name two nodes.")
                : link;
        }

        if (hasMore)
        {
            report.Warn("Only the first two values of each line were read: links have no weight.");
        }
    }

    private static bool Splits(string sample, int skip, char? separator) =>
        DialectDetector.Sample(sample, skip, new(separator)) is { Count: > 0 } links
        && links.TrueForAll(link => link.Extent > 1 && !Cell.IsBlank(link[1]));

    private static bool HasHeader(List<Record> links)
    {
        static bool IsNumbered(Record link) => link.Text(0).Concat(link.Text(1)).All(char.IsAsciiDigit);

        return links.Count > 1
            && (
                HeaderStarts.Contains(Hashing.Fold(links[0].Text(0)))
                || (!IsNumbered(links[0]) && links.Skip(1).All(IsNumbered))
            );
    }
}
