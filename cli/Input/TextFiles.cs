using System.Text;
using Understudy.Data;
using Understudy.Recipes;

namespace Understudy.Cli.Input;

/// <summary>The small files that people write by hand: recipes and lists of ids.</summary>
internal static class TextFiles
{
    public static string ReadRecipe(string path) => Read(path, text =>
        {
            var recipe = new StringBuilder();
            var buffer = new char[4096];
            while (recipe.Length <= RecipeJson.LongestText && text.Read(buffer) is > 0 and var count)
            {
                recipe.Append(buffer, 0, count);
            }

            return recipe.ToString();
        });

    /// <summary>An id a line, exactly as written. Empty lines count for nothing.</summary>
    public static List<string> ReadIds(string path) => Read(path, text =>
        {
            var ids = new List<string>();
            while (text.ReadLine() is { } line)
            {
                ids.Add(line);
            }

            ids.RemoveAll(string.IsNullOrWhiteSpace);
            return ids;
        });

    /// <summary>
    /// Strictly UTF-8, or what a byte-order mark says: an id that was decoded by a guess would fail to match, unseen.
    /// </summary>
    private static T Read<T>(string path, Func<StreamReader, T> read)
    {
        using var text = new StreamReader(
            DataSource.OpenFile(path),
            new UTF8Encoding(false, throwOnInvalidBytes: true)
        );
        try
        {
            return read(text);
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidInputException($"'{path}' is not UTF-8 text. Save it as that.");
        }
    }
}
