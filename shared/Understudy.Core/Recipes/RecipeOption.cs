using System.Text.Json.Nodes;
using Understudy.Primitives;

namespace Understudy.Recipes;

/// <summary>A key that some objectives take in a recipe.</summary>
internal abstract class RecipeOption(string key)
{
    public string Key => key;

    /// <summary>A number that is always written out, so that a stored recipe does not depend on the default.</summary>
    public static RecipeOption<double> Number(string key, double least, double most, double otherwise) =>
        new(key, node => node.Number(least, most), number => number, otherwise);

    public static RecipeOption<double?> Number(string key, double least, double most) =>
        new(key, node => node.Number(least, most), number => number, null);

    public static RecipeOption<T> Choice<T>(string key, T otherwise)
        where T : struct, Enum => new(key, node => node.Choice<T>(), choice => Names.Of(choice), otherwise);

    public static RecipeOption<T?> Choice<T>(string key)
        where T : struct, Enum =>
        new(key, node => node.Choice<T>(), choice => choice is { } chosen ? Names.Of(chosen) : null, null);

    public static RecipeOption<string?> ColumnName(string key) => new(key, node => node.Name(), name => name, null);

    public abstract object? Read(RecipeNode node);

    /// <param name="value">Null for the default.</param>
    /// <returns>Null to leave the key out.</returns>
    public abstract JsonNode? Write(object? value);
}

internal sealed class RecipeOption<T>(string key, Func<RecipeNode, T> read, Func<T, JsonNode?> write, T otherwise)
    : RecipeOption(key)
{
    public T OrDefault(object? value) => value is null ? otherwise : (T)value;

    public override object? Read(RecipeNode node) => read(node);

    public override JsonNode? Write(object? value) => write(OrDefault(value));
}
