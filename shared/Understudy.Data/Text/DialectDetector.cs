using Understudy.Data.Numbers;

namespace Understudy.Data.Text;

/// <summary>Finds the separator: the one that gives most of the first lines the same number of cells.</summary>
internal static class DialectDetector
{
    private const int SampleRecords = 60;
    private const int SampleColumns = 40;

    /// <param name="namedAsTable">
    /// Whether the file's name or the recipe says that it is a table, so that it is not prose.
    /// </param>
    public static Dialect Of(string sample, int skip, bool namedAsTable)
    {
        var trials = "\t;,|".Select(separator => Try(sample, skip, separator)).Where(trial => trial.Width > 1).ToList();
        var best = trials.MaxBy(trial => trial.Rank);

        // A table of numbers may also be set out with spaces.
        if (
            best is not ({ Agreement: > 0.9, Separator: not ',' } or { Agreement: 1, Numbers: 1 })
            && Try(sample, skip, ' ') is { Width: > 1, Agreement: >= 0.6 } spaced
            && spaced.Numbers >= (spaced.Agreement == 1 && (spaced.Width > 2 || !namedAsTable) ? 0.3 : 0.75)
            && (best is null || (spaced.Rank.CompareTo(best.Rank) > 0 && !sample.Contains(", ")))
        )
        {
            return new(' ');
        }

        if (best is not null && IsTable(best, sample, namedAsTable))
        {
            return new(best.Separator);
        }

        return new(null, Quotes: namedAsTable);
    }

    /// <summary>
    /// The dialect of a given separator. Between spaces, a lone quote in lines of even length is part of a word.
    /// </summary>
    public static Dialect With(char separator, string sample, int skip)
    {
        var lines = separator == ' ' ? Sample(sample, skip, new(' ', Quotes: false)) : [];
        var hasLoneQuote = lines.Exists(line => line[0] is [(byte)'"', ..] && line.Bytes.Count((byte)'"') == 1);
        return new(separator, Quotes: !hasLoneQuote || !lines.TrueForAll(line => line.Count == lines[0].Count));
    }

    /// <summary>The first records that are neither blank nor comments, or as many as can be read.</summary>
    public static List<Record> Sample(
        string sample,
        int skip,
        Dialect dialect,
        bool withComments = false,
        int most = SampleRecords
    )
    {
        var records = new List<Record>();
        try
        {
            foreach (var record in DelimitedRecords.Read(new LineByLine(sample), dialect))
            {
                if (record.Line > skip && record.Extent > 0 && (withComments || !IsComment(record)))
                {
                    records.Add(record.Copy());
                }

                if (records.Count == most)
                {
                    break;
                }
            }
        }
        catch (InvalidInputException)
        {
            // The sample may end within a quoted cell, or the separator be wrong. A real fault is met again when the
            // file is read.
        }

        return records;
    }

    public static bool IsComment(Record record) =>
        record[0] is [(byte)'#' or (byte)'%', ..] or [(byte)'`', (byte)'`', (byte)'`', ..];

    private static bool IsTable(Trial trial, string sample, bool namedAsTable)
    {
        // Under a header of one cell, "1,5" is one number.
        if (
            trial is { Separator: ',', Width: 2, Records: [{ Count: 1 }, ..] }
            && trial.Records.Skip(1).All(IsOneNumber)
        )
        {
            return false;
        }

        var isProse =
            trial is { Separator: ',', Numbers: 0 } && sample.AsSpan().Count(", ") == sample.AsSpan().Count(',');
        var firstIsSplit = trial.Records[0].Count > 1;
        return namedAsTable
            ? firstIsSplit || (!isProse && trial.Agreement >= 0.4) || trial.Records.Any(IsHeaderOf(trial))
            : !isProse && trial.Agreement >= 0.6;
    }

    /// <summary>Tells a table with a title and a space after each comma from a column of sentences.</summary>
    private static Func<Record, bool> IsHeaderOf(Trial trial) =>
        record => trial.Agreement >= 0.8 && record.Count == trial.Width && !record.Bytes.Contains((byte)' ');

    private static bool IsOneNumber(Record record) =>
        record.Count <= 2
        && NumberText.IsNumber(record.Count == 1 ? record[0] : [.. record[0], (byte)',', .. record[1]]);

    private static Trial Try(string sample, int skip, char separator)
    {
        var records = sample.Contains(separator) ? Sample(sample, skip, new(separator)) : [];
        records =
            records.Count == 0 && sample.Contains(separator)
                ? Sample(sample, skip, new(separator), withComments: true)
                : records;
        var usual = records
            .Where(record => record.Count > 1)
            .GroupBy(record => record.Count)
            .MaxBy(group => (group.Count(), group.Key))
            ?.ToList();
        if (usual is null)
        {
            return new(separator, records, 1, 0, 0);
        }

        var looked = Math.Min(usual[0].Count, SampleColumns);
        var numbers = usual.Sum(record =>
            Enumerable.Range(0, looked).Count(column => NumberText.IsNumber(record[column]))
        );
        return new(
            separator,
            records,
            usual[0].Count,
            (double)usual.Count / records.Count,
            (double)numbers / (usual.Count * looked)
        );
    }

    /// <param name="Agreement">The share of the records that have <paramref name="Width"/> cells.</param>
    /// <param name="Numbers">The share of their cells that are numbers.</param>
    private sealed record Trial(char Separator, List<Record> Records, int Width, double Agreement, double Numbers)
    {
        public (double, double, int) Rank => (Agreement, Numbers, Width);
    }

    /// <summary>Gives a line at a time, so that the records before a faulty line are had before the fault is.</summary>
    private sealed class LineByLine(string text) : TextReader
    {
        private int position;

        public override int Read(Span<char> buffer)
        {
            var rest = text.AsSpan(position, Math.Min(buffer.Length, text.Length - position));
            var count = rest.IndexOf('\n') is >= 0 and var end ? end + 1 : rest.Length;
            rest[..count].CopyTo(buffer);
            position += count;
            return count;
        }
    }
}
