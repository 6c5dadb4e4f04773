namespace Understudy.Cli.Output;

/// <summary>Keeps users' text from acting on a terminal.</summary>
internal static class SafeText
{
    /// <summary>
    /// Control characters, and those that reorder a line, are shown as escapes such as <c>\u001B</c>.
    /// </summary>
    public static string Of(string text, bool keepLayout = false) =>
        !text.Any(IsActive)
            ? text
            : string.Concat(
                text.Select(
                    (letter, at) =>
                        letter is '\n' or '\t' || text.AsSpan(at).StartsWith("\r\n")
                            ? (keepLayout ? letter.ToString() : " ")
                        : IsActive(letter) ? $"\\u{(int)letter:X4}"
                        : letter.ToString()
                )
            );

    private static bool IsActive(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
