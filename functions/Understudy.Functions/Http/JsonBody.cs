using System.Runtime.InteropServices;
using System.Text.Json;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Storage;

namespace Understudy.Functions.Http;

/// <summary>The JSON object of a request. No refusal quotes an id.</summary>
internal sealed class JsonBody : IDisposable
{
    private readonly JsonDocument document;

    private JsonBody(JsonDocument document) => this.document = document;

    public static string[] QuestionKeys { get; } = ["exclude", "keep", "where", "size"];

    private RecipeNode Root => new(document.RootElement, "", "body");

    public static JsonBody Parse(string text, string[] keys)
    {
        try
        {
            var body = new JsonBody(JsonDocument.Parse(text.Length == 0 ? "{}" : text));
            var root = body.document.RootElement;
            var expected = $"The body must be an object with {string.Join(", ", keys.Select(key => $"\"{key}\""))}";
            return root.ValueKind != JsonValueKind.Object
                    ? throw new InvalidInputException($"{expected}, but it is no object.")
                : root.EnumerateObject().Any(member => !keys.Any(member.NameEquals))
                    ? throw new InvalidInputException($"{expected}, but it has another key.")
                : body;
        }
        catch (InvalidOperationException)
        {
            throw HalfACharacter();
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(
                $"The body is not valid JSON at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}."
            );
        }
    }

    /// <summary>The ids under a key, each time that the body has it.</summary>
    public List<string> Ids(string key)
    {
        var lists = document.RootElement.EnumerateObject().Where(member => member.NameEquals(key));
        var ids = new List<string>();
        foreach (var list in lists.Select(member => ListOf(member.Value, key)))
        {
            if (ids.Count + list.GetArrayLength() > ServiceLimits.IdsInRequest)
            {
                throw new InvalidInputException(
                    $"A request may name up to {ServiceLimits.IdsInRequest} ids. Send the rest in another."
                );
            }

            ids.AddRange(Reading(() => list.EnumerateArray().Select(IdOf).ToList()));
        }

        return ids;
    }

    /// <summary>What the <see cref="QuestionKeys"/> ask.</summary>
    public SelectOptions Question() =>
        Reading(() =>
            new SelectOptions
            {
                Exclude = Ids("exclude"),
                Keep = Ids("keep"),
                Where = Root["where"] is { } where
                    ? Condition.ReadAll(where).ConvertAll(condition => new Filter(condition))
                    : null,
                Size = Root["size"]?.Count(1, Limits.Size),
            }
        );

    public Recipe Recipe() =>
        document.RootElement.TryGetProperty("recipe", out var recipe)
            ? Understudy.Recipe.Parse(recipe.GetRawText())
            : new();

    /// <summary>The list under <c>rows</c>, as a JSON file.</summary>
    public MemoryStream Rows(int most, out int count)
    {
        document.RootElement.TryGetProperty("rows", out var rows);
        count = ListOf(rows, "rows").GetArrayLength();
        return count > 0 && count <= most
            ? new(JsonMarshal.GetRawUtf8Value(rows).ToArray())
            : throw new InvalidInputException(
                $"This route takes 1 to {most} rows, and the body has {count}. For more, make a data set."
            );
    }

    public void Dispose() => document.Dispose();

    private static JsonElement ListOf(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Array
            ? value
            : throw new InvalidInputException($"In the body, \"{key}\" is no list.");

    /// <summary>
    /// A whole number has one spelling. 1.0 or 1e3 might miss the id that was meant, and a deletion must not miss.
    /// </summary>
    private static string IdOf(JsonElement id) =>
        id.ValueKind == JsonValueKind.String ? id.GetString()!
        : id.ValueKind == JsonValueKind.Number && !JsonMarshal.GetRawUtf8Value(id).ContainsAny(".eE"u8)
            ? id.GetRawText()
        : throw new InvalidInputException("In the body, an id is neither text nor a whole number.");

    private static InvalidInputException HalfACharacter() =>
        new("The body is not valid JSON: a text has half a character.");

    /// <summary>An escape for half a character is found only when its text is read.</summary>
    private static T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw HalfACharacter();
        }
    }
}
