using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Understudy.Recipes;

/// <summary>The JSON that recipes are written in.</summary>
internal static class RecipeJson
{
    public const int LongestText = 4_000_000;

    private const int DeepestNesting = 24;

    public static T Parse<T>(string json, Func<RecipeNode, T> read)
    {
        if (json.Length > LongestText)
        {
            throw new InvalidInputException($"The recipe is longer than the limit of {LongestText} characters.");
        }

        // People write recipes by hand, so comments and trailing commas pass.
        var syntax = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = DeepestNesting,
        };
        try
        {
            using var document = JsonDocument.Parse(Encoding.UTF8.GetBytes(json.TrimStart('\uFEFF')), syntax);
            return read(new(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InvalidInputException(
                $"The recipe is not valid JSON, on line {error.LineNumber + 1}: {cause}",
                inner: error
            );
        }
        catch (InvalidOperationException error)
        {
            // The document unescapes a text only when it is asked for.
            throw new InvalidInputException(
                "The recipe holds a \\u escape that is no Unicode character.",
                inner: error
            );
        }
    }

    public static string Text(JsonNode node, bool indented)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            node.WriteTo(json);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static JsonObject WithoutNulls(this JsonObject node)
    {
        foreach (var (key, _) in node.Where(member => member.Value is null).ToList())
        {
            node.Remove(key);
        }

        return node;
    }

    public static JsonObject? UnlessEmpty(this JsonObject node) => node.Count > 0 ? node : null;

    /// <summary>Null if there are no items.</summary>
    public static JsonArray? List<T>(IReadOnlyList<T> items, Func<T, JsonNode?> write) =>
        items.Count > 0 ? new([.. items.Select(write)]) : null;
}
