using System.Text.Json.Nodes;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Recipes;

/// <summary>A recipe's rules for which rows may be picked together.</summary>
internal sealed record ConstraintSpec
{
    public const int MostQuotas = 16;
    private const int DefaultSize = 10;

    public int? Size { get; init; }

    /// <summary>Stands for the size until the rows are counted.</summary>
    public SizeShare? Share { get; init; }

    public IReadOnlyList<QuotaSpec> Quotas { get; init; } = [];

    public SlotsSpec? Slots { get; init; }

    public ForestSpec? Forest { get; init; }

    /// <summary>Ids that are always picked.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>Which rows may be picked, beside the kept ones.</summary>
    public IReadOnlyList<Condition> Where { get; init; } = [];

    public BudgetSpec? Budget { get; init; }

    /// <summary>The most rows to pick: the size, else whatever the other constraints allow, else 10.</summary>
    public int MostPicks => Size ?? (Share is not null || RulesLimitPicks ? Limits.Size : DefaultSize);

    public bool HasMinimums => Quotas.Any(quota => quota.HasMinimums);

    /// <summary>What it reads of each row: its groups or labels, then its cost.</summary>
    public InputSlot[] Inputs => Budget is null ? GroupInputs : [.. GroupInputs, InputSlot.OneAmount(Budget.Column)];

    /// <summary>Where the cost is among <see cref="Inputs"/>, if there is a budget.</summary>
    public int CostSlot => GroupInputs.Length;

    private InputSlot[] GroupInputs =>
        this switch
        {
            { Slots: { } slots } => [new(InputKind.Labels, [slots.Column], slots.Separator) { EmptyIsGroup = true }],
            { Forest: { } forest } => [new(InputKind.Group, [forest.From]), new(InputKind.Group, [forest.To])],
            _ => [.. Quotas.Select(quota => new InputSlot(InputKind.Group, [quota.Column]) { EmptyIsGroup = true })],
        };

    private bool RulesLimitPicks =>
        !Quotas.Any(quota => quota.Proportional)
        && (Slots is not null || Forest is not null || Budget is not null || Quotas.Any(quota => quota.LimitsPicks));

    private int RulesBesideSize => (Quotas.Count > 0 ? 1 : 0) + (Slots is null ? 0 : 1) + (Forest is null ? 0 : 1);

    public static ConstraintSpec Read(RecipeNode node)
    {
        node.WithKeys("size", "quotas", "slots", "forest", "budget", "keep", "where");
        var constraint = new ConstraintSpec
        {
            Size = node["size"] is { IsText: false } size ? size.Count(1, Limits.SizeFromData) : null,
            Share = node["size"] is { IsText: true } share ? SizeShare.Read(share) : null,
            Quotas = node["quotas"]?.Items().ConvertAll(QuotaSpec.Read) ?? [],
            Slots = node["slots"] is { } slots ? SlotsSpec.Read(slots) : null,
            Forest = node["forest"] is { } forest ? ForestSpec.Read(forest) : null,
            Budget = node["budget"] is { } budget ? BudgetSpec.Read(budget) : null,
            Keep = node["keep"]?.Items().ConvertAll(id => id.Name()) ?? [],
            Where = node["where"] is { } where ? Condition.ReadAll(where) : [],
        };
        if (constraint.RulesBesideSize > 1)
        {
            throw node.Invalid(
                "may have only one of 'quotas', 'slots' and 'forest': together they are not one matroid"
            );
        }

        return constraint.Quotas.Count <= MostQuotas
            ? constraint
            : throw node.Invalid($"may have at most {MostQuotas} quotas");
    }

    public JsonObject ToNode() =>
        new JsonObject
        {
            ["size"] = Share?.ToString() ?? (JsonNode?)Size,
            ["quotas"] = RecipeJson.List(Quotas, quota => quota.ToNode()),
            ["slots"] = Slots?.ToNode(),
            ["forest"] = Forest?.ToNode(),
            ["budget"] = Budget?.ToNode(),
            ["keep"] = RecipeJson.List(Keep, id => id),
            ["where"] = Condition.ToNode(Where).UnlessEmpty(),
        }.WithoutNulls();
}

internal sealed record SlotsSpec(string Column, string Separator, int Each)
{
    public static SlotsSpec Read(RecipeNode node)
    {
        node.WithKeys("column", "separator", "each");
        return new(
            node.Required("column").Name(),
            node["separator"]?.Text() ?? "|",
            node["each"]?.Count(1, int.MaxValue) ?? 1
        );
    }

    public JsonObject ToNode() =>
        new()
        {
            ["column"] = Column,
            ["separator"] = Separator,
            ["each"] = Each,
        };
}

internal sealed record ForestSpec(string From, string To)
{
    public static ForestSpec Read(RecipeNode node)
    {
        node.WithKeys("from", "to");
        var forest = new ForestSpec(node.Required("from").Name(), node.Required("to").Name());
        return forest.From != forest.To ? forest : throw node.Invalid("needs two different columns");
    }

    public JsonObject ToNode() => new() { ["from"] = From, ["to"] = To };
}
