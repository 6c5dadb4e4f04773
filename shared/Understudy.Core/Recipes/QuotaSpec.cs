using System.Text.Json.Nodes;
using Understudy.Primitives;

namespace Understudy.Recipes;

/// <summary>
/// At most <paramref name="Each"/> picks for a value of the column, or its number in <paramref name="Except"/>; and
/// perhaps at least some.
/// </summary>
internal sealed record QuotaSpec(string Column, int Each, IReadOnlyDictionary<string, int> Except)
{
    public const int NoMaximum = int.MaxValue;

    /// <summary>The fewest picks of every group.</summary>
    public int? Min { get; init; }

    /// <summary>The fewest picks of the groups that it names.</summary>
    public IReadOnlyDictionary<string, int>? MinOf { get; init; }

    /// <summary>Whether each group gets its share of the picks, rounded up or down.</summary>
    public bool Proportional { get; init; }

    public bool HasMinimums => Proportional || Min is not null || MinOf is not null;

    /// <summary>Whether it limits the number of picks by itself, without a size.</summary>
    public bool LimitsPicks => !Proportional && !LeavesEachOpen;

    private bool LeavesEachOpen => HasMinimums && Each == NoMaximum;

    public static QuotaSpec Read(RecipeNode node)
    {
        node.WithKeys("column", "each", "except", "min", "proportional");
        var except = node["except"] is { } counts ? ReadCounts(counts, int.MaxValue) : [];
        var min = node["min"];
        var quota = new QuotaSpec(node.Required("column").Name(), NoMaximum, except)
        {
            Min = min is { IsObject: false } ? min.Count(0, Limits.Size) : null,
            MinOf = min is { IsObject: true } ? ReadCounts(min, Limits.Size) : null,
            Proportional = node["proportional"]?.Flag() ?? false,
        };
        quota = quota with { Each = node["each"]?.Count(0, int.MaxValue) ?? (quota.HasMinimums ? NoMaximum : 1) };
        return quota.Contradiction() is { } fault ? throw node.Invalid(fault) : quota;
    }

    /// <summary>A minimum above its own maximum, which no data can mend; null if there is none.</summary>
    public string? Contradiction()
    {
        if (Min > Each && Except.Count == 0)
        {
            return $"asks for at least {Min} of every group, and allows at most {Each}";
        }

        var maximums = Except.ToLookup(group => Hashing.Fold(group.Key), group => group.Value);
        foreach (var (group, least) in MinOf ?? new Dictionary<string, int>())
        {
            var most = maximums[Hashing.Fold(group)].DefaultIfEmpty(Each).Min();
            if (least > most)
            {
                return $"asks for at least {least} of {Names.Quote(group)}, and allows at most {most}";
            }
        }

        return null;
    }

    public JsonObject ToNode() =>
        new JsonObject
        {
            ["column"] = Column,
            ["each"] = LeavesEachOpen ? null : Each,
            ["except"] = CountsToNode(Except).UnlessEmpty(),
            ["min"] = MinOf is null ? (JsonNode?)Min : CountsToNode(MinOf),
            ["proportional"] = Proportional ? true : null,
        }.WithoutNulls();

    private static Dictionary<string, int> ReadCounts(RecipeNode node, int most)
    {
        var counts = new Dictionary<string, int>();
        var groups = new HashSet<string>();
        foreach (var (group, count) in node.Members())
        {
            counts[group] = groups.Add(Hashing.Fold(group))
                ? count.Count(0, most)
                : throw node.Invalid($"has {Names.Quote(group)} twice: case and spacing do not tell groups apart");
        }

        return counts;
    }

    private static JsonObject CountsToNode(IReadOnlyDictionary<string, int> counts) =>
        new(counts.Select(group => KeyValuePair.Create(group.Key, (JsonNode?)group.Value)));
}
