using System.Text.RegularExpressions;

namespace Understudy.Data.Formats;

/// <summary>Splits lines at blanks, but not within quotes, where R writes a quote after a backslash or twice.</summary>
internal static partial class QuotedWords
{
    /// <param name="lines">Of one cell each.</param>
    public static IEnumerable<Record> Split(IEnumerable<Record> lines)
    {
        var record = new Record();
        foreach (var line in lines)
        {
            var text = line.Text(0);
            record.Start(line.Line);
            foreach (var match in Word().EnumerateMatches(text))
            {
                var word = text.AsSpan(match.Index, match.Length);
                record.Add(word is ['"', .. var inner, '"'] ? Unescaped(inner) : word);
            }

            yield return record;
        }
    }

    private static ReadOnlySpan<char> Unescaped(ReadOnlySpan<char> text) =>
        text.Contains('"') ? text.ToString().Replace("\"\"", "\"").Replace("\\\"", "\"") : text;

    [GeneratedRegex("\"(?>[^\"\\\\]+|\\\\\"?|\"\")*\"|[^ \t]+", RegexOptions.ExplicitCapture)]
    private static partial Regex Word();
}
