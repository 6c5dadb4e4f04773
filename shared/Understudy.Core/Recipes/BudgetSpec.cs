using System.Text.Json.Nodes;

namespace Understudy.Recipes;

/// <summary>The picks' costs, in <paramref name="Column"/>, add up to at most <paramref name="Total"/>.</summary>
internal sealed record BudgetSpec(string Column, double Total)
{
    public const double LargestTotal = 1e18;

    public static BudgetSpec Read(RecipeNode node)
    {
        node.WithKeys("column", "total");
        return new(node.Required("column").Name(), node.Required("total").Number(0, LargestTotal));
    }

    public JsonObject ToNode() => new() { ["column"] = Column, ["total"] = Total };
}
