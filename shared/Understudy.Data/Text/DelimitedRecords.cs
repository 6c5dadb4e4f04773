using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Understudy.Data.Text;

/// <summary>How a text's lines fall into cells.</summary>
/// <param name="Separator">A space stands for any run of spaces and tabs. Null makes each line one cell.</param>
/// <param name="Quotes">Whether a cell may be quoted.</param>
internal readonly record struct Dialect(char? Separator, bool Quotes = true)
{
    public static Dialect WholeLines => new(null, Quotes: false);
}

/// <summary>Splits text into records.</summary>
internal static class DelimitedRecords
{
    public static IEnumerable<Record> Read(TextReader text, Dialect dialect)
    {
        var separator = dialect.Separator ?? '\t';
        using var guard = new QuoteGuard(text, dialect.Quotes ? separator : null);
        using var reader = Options(separator, dialect.Quotes).From(guard);
        var record = new Record();
        for (var line = 1L; reader.MoveNext();)
        {
            record.Start(line);

            // Counted here because the parser's own number is off for the first row, and has only 32 bits.
            line += 1 + QuoteGuard.LineEndsIn(reader.Current.Span);
            Fill(record, reader.Current, dialect, guard.HasHidden);
            yield return record;
        }
    }

    private static SepReaderOptions Options(char separator, bool quotes)
    {
        try
        {
            return new(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = !quotes,
                Unescape = quotes,
                Trim = SepTrim.Outer,
            };
        }
        catch (ArgumentException)
        {
            throw new InvalidInputException($"'{separator}' cannot separate cells.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Record record, SepReader.Row row, Dialect dialect, bool hasHidden)
    {
        if (dialect.Separator is null && row.ColCount > 1)
        {
            record.Add(Restored(row.Span.Trim(), hasHidden));
            return;
        }

        for (var column = 0; column < row.ColCount; column++)
        {
            var cell = Restored(row[column].Span, hasHidden);
            if (dialect.Separator != ' ')
            {
                record.Add(cell);
            }
            else
            {
                AddWords(record, cell);
            }
        }
    }

    private static void AddWords(Record record, ReadOnlySpan<char> text)
    {
        foreach (var word in text.Split('\t'))
        {
            if (!text[word].IsEmpty)
            {
                record.Add(text[word]);
            }
        }
    }

    private static ReadOnlySpan<char> Restored(ReadOnlySpan<char> cell, bool hasHidden) =>
        hasHidden && cell.Contains(QuoteGuard.Hidden) ? cell.ToString().Replace(QuoteGuard.Hidden, '"') : cell;
}
