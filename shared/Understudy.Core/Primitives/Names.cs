using System.Text;

namespace Understudy.Primitives;

/// <summary>
/// How recipes, flags and answers spell choices (<c>TwinGreedy</c> is <c>twin-greedy</c>), and what a misspelling
/// meant.
/// </summary>
internal static class Names
{
    private const int MostListed = 12;
    private const int LongestQuote = 60;

    public static string Of<T>(T choice)
        where T : struct, Enum
    {
        var name = new StringBuilder();
        foreach (var letter in choice.ToString())
        {
            name.Append(char.IsUpper(letter) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    public static T Parse<T>(string name)
        where T : struct, Enum
    {
        var known = All<T>();
        var what = typeof(T).Name.ToLowerInvariant();
        var index = Array.IndexOf(known, name);
        return index >= 0 ? Enum.GetValues<T>()[index] : throw new InvalidInputException(Unknown(what, name, known));
    }

    /// <summary>
    /// Says that <paramref name="name"/> is no known <paramref name="what"/>, and names the nearest that is.
    /// </summary>
    public static string Unknown(string what, string name, IReadOnlyCollection<string> known)
    {
        var message = $"Unknown {what} {Quote(name)}.";
        if (known.Count == 0)
        {
            return message;
        }

        var nearest = known.MinBy(other =>
            Distance(Shorten(name).ToUpperInvariant(), Shorten(other).ToUpperInvariant())
        )!;
        return $"{message} Did you mean {Quote(nearest)}?" + (known.Count > 1 ? $" Known: {List(known)}." : "");
    }

    public static string List(IReadOnlyCollection<string> names, int longest = LongestQuote) =>
        string.Join(", ", names.Take(MostListed).Select(name => Shorten(name, longest)))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");

    /// <summary>A user's text for a message: in quotes, short, and on one line.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text, int longest = LongestQuote)
    {
        var shown = text.EnumerateRunes().Take(longest).Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
        return string.Concat(shown) + (text.EnumerateRunes().Skip(longest).Any() ? "…" : "");
    }

    /// <summary>
    /// Edits from one text to the other. Adding letters costs least, so that <c>lat</c> finds <c>latitude</c>.
    /// </summary>
    private static int Distance(string typed, string known)
    {
        const int Add = 1,
            Drop = 3,
            Change = 3;
        var costs = Enumerable.Range(0, known.Length + 1).Select(length => length * Add).ToArray();
        foreach (var letter in typed)
        {
            var diagonal = costs[0];
            costs[0] += Drop;
            for (var i = 1; i <= known.Length; i++)
            {
                var changed = diagonal + (letter == known[i - 1] ? 0 : Change);
                diagonal = costs[i];
                costs[i] = Math.Min(changed, Math.Min(costs[i] + Drop, costs[i - 1] + Add));
            }
        }

        return costs[^1];
    }
}
