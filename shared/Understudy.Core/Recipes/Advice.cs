using System.Text.RegularExpressions;

namespace Understudy.Recipes;

/// <summary>
/// Messages give a setting in both forms, as in <c>set input.header to false (--header false)</c>. The command and the
/// service each show their own.
/// </summary>
internal static partial class Advice
{
    public static string ByFlags(string message) => Setting().Replace(message, "${flag}");

    public static string ByRecipe(string message) => Setting().Replace(message, "${key}");

    [GeneratedRegex(@"(?<key>((input|objective)\.[a-z]+|'[a-z]+')( to [^()]{1,12})?) \((?<flag>--[^)]+)\)")]
    private static partial Regex Setting();
}
