using System.Globalization;
using System.Text.Json;
using Understudy.Primitives;

namespace Understudy.Recipes;

/// <summary>A value in a recipe's JSON that knows its place, so that each refusal names it.</summary>
/// <param name="document">What the JSON is: a request may hold parts of a recipe.</param>
internal sealed class RecipeNode(JsonElement value, string path, string document = "recipe")
{
    public bool IsNumber => value.ValueKind == JsonValueKind.Number;

    public bool IsObject => value.ValueKind == JsonValueKind.Object;

    public bool IsText => value.ValueKind == JsonValueKind.String;

    /// <summary>The value of a key; null if it is absent or null.</summary>
    public RecipeNode? this[string key] =>
        value.TryGetProperty(key, out var child) && child.ValueKind != JsonValueKind.Null ? Child(key, child) : null;

    public InvalidInputException Invalid(string problem) =>
        new(path.Length == 0 ? $"The {document} {problem}." : $"In the {document}, {path} {problem}.")
        {
            InRecipe = (path, $" {problem}."),
        };

    public RecipeNode Required(string key) => this[key] ?? throw Invalid($"needs '{key}'");

    public List<KeyValuePair<string, RecipeNode>> Members()
    {
        Expect(value.ValueKind == JsonValueKind.Object, "an object");
        var members = new List<KeyValuePair<string, RecipeNode>>();
        var seen = new HashSet<string>();
        foreach (var member in value.EnumerateObject())
        {
            members.Add(
                seen.Add(member.Name)
                    ? new(member.Name, Child(member.Name, member.Value))
                    : throw Invalid($"has {Names.Quote(member.Name)} twice")
            );
        }

        return members;
    }

    /// <summary>This object, which may have only the <paramref name="known"/> keys.</summary>
    public RecipeNode WithKeys(params string[] known)
    {
        foreach (var (key, _) in Members())
        {
            if (Array.IndexOf(known, key) < 0)
            {
                throw Unknown("key", key, known);
            }
        }

        return this;
    }

    /// <summary>A list's items. A lone value is a list of one.</summary>
    public List<RecipeNode> Items()
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return [this];
        }

        var items = new List<RecipeNode>();
        foreach (var item in value.EnumerateArray())
        {
            items.Add(new(item, $"{path}[{items.Count}]", document));
        }

        return items;
    }

    public string Text()
    {
        Expect(IsText && value.GetString()!.Length > 0, "a text that is not empty");
        return value.GetString()!;
    }

    /// <summary>A name, which may be written as a number, since columns without a header are numbered.</summary>
    public string Name() => value.ValueKind == JsonValueKind.Number ? value.GetRawText() : Text();

    /// <summary>
    /// What a cell may hold: a text, which may be empty, or a number or truth value as it is written.
    /// </summary>
    public string Cell()
    {
        Expect(
            IsText || IsNumber || value.ValueKind is JsonValueKind.True or JsonValueKind.False,
            "a text or a number"
        );
        return IsText ? value.GetString()! : value.GetRawText();
    }

    public string OneOf(string what, IReadOnlyCollection<string> known) =>
        known.Contains(Text()) ? Text() : throw Unknown(what, Text(), known);

    public T Choice<T>()
        where T : struct, Enum => Names.Parse<T>(OneOf(typeof(T).Name.ToLowerInvariant(), Names.All<T>()));

    public bool Flag()
    {
        Expect(value.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false");
        return value.GetBoolean();
    }

    public double Number(double least, double most)
    {
        var number = value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var read) ? read : double.NaN;
        return number >= least && number <= most
            ? number
            : throw Expected(FormattableString.Invariant($"a number from {least} to {most}"));
    }

    public int Count(int least, int most) => (int)Whole(least, most);

    public long Whole(long least, long most)
    {
        if (value.ValueKind == JsonValueKind.Number)
        {
            long? whole =
                value.TryGetInt64(out var exact) ? exact
                : value.TryGetDouble(out var number) && double.IsInteger(number) && Math.Abs(number) < (1L << 53)
                    ? (long)number
                : null;
            if (whole >= least && whole <= most)
            {
                return whole.Value;
            }
        }

        throw Expected(string.Create(CultureInfo.InvariantCulture, $"a whole number from {least:N0} to {most:N0}"));
    }

    public void Expect(bool condition, string expected)
    {
        if (!condition)
        {
            throw Expected(expected);
        }
    }

    private InvalidInputException Expected(string expected) =>
        Invalid($"must be {expected}, not {Names.Quote(value.GetRawText())}");

    private InvalidInputException Unknown(string what, string name, IReadOnlyCollection<string> known) =>
        new($"In the {document}{(path.Length == 0 ? "" : $", at {path}")}: {Names.Unknown(what, name, known)}")
        {
            InRecipe = (path, $": {Names.Unknown(what, name, known)}"),
        };

    private RecipeNode Child(string key, JsonElement child) =>
        new(child, path.Length == 0 ? key : $"{path}.{key}", document);
}
