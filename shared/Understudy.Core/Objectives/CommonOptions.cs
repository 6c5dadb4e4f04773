using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The options that say what an objective reads. The readers fill them in where a recipe leaves them open.
/// </summary>
internal static class CommonOptions
{
    public static RecipeOption<IReadOnlyList<string>> Columns { get; } =
        new(
            "columns",
            node => node.Items().ConvertAll(column => column.Name()),
            columns => RecipeJson.List(columns, column => column),
            []
        );

    public static RecipeOption<string?> Column { get; } = RecipeOption.ColumnName("column");

    public static RecipeOption<string?> Separator { get; } = new("separator", node => node.Text(), text => text, null);

    /// <summary>A column of weights, read as the input after the objective's first.</summary>
    public static RecipeOption<string?> Demand { get; } = RecipeOption.ColumnName("demand");

    public static RecipeOption<Metric?> Metric { get; } = RecipeOption.Choice<Metric>("metric");

    /// <summary>Whether each column is replaced by its z-scores; null leaves that open.</summary>
    public static RecipeOption<bool?> Scale { get; } =
        new(
            "scale",
            node => node.OneOf("scale", ["standard", "none"]) == "standard",
            standard => standard is { } stated ? (stated ? "standard" : "none") : null,
            null
        );
}
