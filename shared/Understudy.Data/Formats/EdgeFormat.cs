using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// Edge lists: two nodes a line. The rows are the nodes, so the whole graph is held before the first is known.
/// </summary>
internal static class EdgeFormat
{
    /// <summary>Two names and a weight take no more.</summary>
    private const int MostWordsOfLink = 8;

    private const int ColumnsOfLink = 3;

    /// <summary>
    /// A header such as source and target; or between spaces or tabs, pairs of whole numbers or of names that stand on
    /// both sides.
    /// </summary>
    public static bool Detect(string sample, ReadContext context)
    {
        if (context.NamedColumns.Any() || context.Input is { Separator: not null } or { Header: not null })
        {
            return false;
        }

        var wantsLinks = context.Recipe.Objective is { Type.ReadsGraphs: true };
        var skip = context.Input.Skip ?? 0;
        if ((context.Recipe.Objective is null || wantsLinks) && context.IsLenient && StartsWithEnds(sample, skip))
        {
            return true;
        }

        var comments = string.Concat(sample.Split(['\n', '\r'], 20).SkipLast(1).Where(line => line.StartsWith('#')));
        var isAnnounced =
            comments.Contains("node", StringComparison.OrdinalIgnoreCase)
            || comments.Contains("edge", StringComparison.OrdinalIgnoreCase);
        if (context.Extension is "csv" or "tsv" && !isAnnounced && !wantsLinks)
        {
            return false;
        }

        var links = DialectDetector.Sample(sample, skip, new(' ', Quotes: false));
        if (links.Count == 0 || !links.TrueForAll(link => link.Count == 2 || (link.Count > 2 && isAnnounced)))
        {
            return false;
        }

        links = (isAnnounced || wantsLinks) && EdgeHeader.IsIn(links) ? links[1..] : links;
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
        Record? first = null;
        var count = 0L;
        foreach (var link in Links(text, context))
        {
            first ??= link.Copy();
            count++;
            context.Graph.Add(link);
        }

        var wasGuessed = context.Input.Header is null && context.Report.Header == false;
        if (wasGuessed && first is not null && EdgeHeader.Doubt(first, count, context.Graph) is { } doubt)
        {
            context.Report.Warn(doubt);
        }

        return context.IsLastPart ? context.Graph.Batches(context.LaterBlockBytes) : [];
    }

    private static bool StartsWithEnds(string sample, int skip) =>
        " ,;".Any(separator =>
            DialectDetector.Sample(sample, skip, new(separator), most: 2) is [var first, ..] lines
            && (EdgeHeader.NamesEnds(first) || EdgeHeader.NamesEndsAndAttributes(first, lines[^1]))
        ) && !HoldsSentences(sample, skip);

    /// <summary>Translations and summaries are headed source and target too.</summary>
    private static bool HoldsSentences(string sample, int skip)
    {
        var lines = DialectDetector.Sample(sample, skip, new(' ', Quotes: false));
        var attributes = Math.Max(0, lines.Take(1).Sum(header => header.Count) - ColumnsOfLink);
        return 2 * lines.Count(line => line.Count > MostWordsOfLink + attributes) >= lines.Count;
    }

    private static IEnumerable<Record> Links(TextSource text, ReadContext context)
    {
        var input = context.Input;
        var report = context.Report;
        var skip = input.Skip ?? 0;
        report.Separator = input.Separator
            ?? "\t,;|".Cast<char?>().FirstOrDefault(separator => Splits(text.Sample, skip, separator))
            ?? ' ';
        var dialect = new Dialect(report.Separator, Quotes: report.Separator is not (' ' or '\t'));
        report.Header = input.Header ?? EdgeHeader.IsIn(DialectDetector.Sample(text.Sample, skip, dialect));
        var lines = DelimitedRecords
            .Read(text, dialect)
            .TakeWhile(record => input.End is null || record.Line <= input.End)
            .Where(record => record.Line > skip && record.Extent > 0 && !DialectDetector.IsComment(record));
        var hasMore = false;
        foreach (var line in lines.Skip(report.Header.Value ? 1 : 0))
        {
            var link = line.Count == 1 && report.Separator == '\t' ? SplitAtSpaces(line) : line;
            hasMore |= link.Extent > 2;
            yield return Cell.IsBlank(link[0]) || Cell.IsBlank(link[1])
                ? throw new InvalidInputException(
                    $"Line {link.Line} does not name two nodes. See input.separator (--separator), "
                        + "and input.end (--end) if the links end above it."
                )
                : link;
        }

        if (hasMore)
        {
            report.Warn(
                "Only the first two values of each line were read: links have no weight. "
                    + "If it is a table, set input.format to csv (--format csv)."
            );
        }
    }

    private static Record SplitAtSpaces(Record line)
    {
        var link = new Record();
        link.Start(line.Line);
        Array.ForEach(line.Text(0).Split(' ', StringSplitOptions.RemoveEmptyEntries), node => link.Add(node));
        return link;
    }

    private static bool Splits(string sample, int skip, char? separator) =>
        DialectDetector.Sample(sample, skip, new(separator)) is { Count: > 0 } links
        && links.TrueForAll(link => link.Extent > 1 && !Cell.IsBlank(link[1]));
}
