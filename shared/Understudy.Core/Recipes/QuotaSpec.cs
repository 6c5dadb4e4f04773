using System.Text.Json.Nodes;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Recipes;

/// <summary>
/// At most <paramref name="Each"/> picks for a value of the column, or its number in <paramref name="Except"/>.
/// </summary>
internal sealed record QuotaSpec(string Column, int Each, IReadOnlyDictionary<string, int> Except)
{
    public static QuotaSpec Read(RecipeNode node)
    {
        node.WithKeys("column", "each", "except");
        var except = node["except"] is { } counts ? ReadCounts(counts) : [];
        return new(node.Required("column").Name(), node["each"]?.Count(0, int.MaxValue) ?? 1, except);
    }

    public JsonObject ToNode() =>
        new JsonObject
        {
            ["column"] = Column,
            ["each"] = Each,
            ["except"] = CountsToNode(Except).UnlessEmpty(),
        }.WithoutNulls();

    private static Dictionary<string, int> ReadCounts(RecipeNode node)
    {
        var counts = new Dictionary<string, int>();
        var groups = new HashSet<string>();
        foreach (var (group, count) in node.Members())
        {
            counts[group] = groups.Add(Hashing.Fold(group))
                ? count.Count(0, int.MaxValue)
                : throw node.Invalid($"has {Names.Quote(group)} twice: case and spacing do not tell groups apart");
        }

        return counts;
    }

    private static JsonObject CountsToNode(IReadOnlyDictionary<string, int> counts) =>
        new(counts.Select(group => KeyValuePair.Create(group.Key, (JsonNode?)group.Value)));
}
