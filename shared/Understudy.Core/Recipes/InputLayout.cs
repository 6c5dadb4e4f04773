namespace Understudy.Recipes;

internal enum InputKind
{
    /// <summary>A number column of the named columns, or of one column of vectors.</summary>
    Numbers,

    /// <summary>As <see cref="Numbers"/>, none negative.</summary>
    Amounts,

    /// <summary>As <see cref="Numbers"/>: latitude and longitude in degrees.</summary>
    Coordinates,

    /// <summary>A set column of the cell's labels, split at the separator; of its words without one.</summary>
    Labels,

    /// <summary>A set column of exactly one label, the whole cell, even if empty.</summary>
    Group,

    /// <summary>A set column of the keys of a node's neighbours in an edge list, both ways, itself left out.</summary>
    Links,
}

internal sealed record InputSlot(InputKind Kind, IReadOnlyList<string> Columns, string? Separator = null);

/// <summary>The inputs of a recipe's rows: one for each of the objective's leaves, then the constraint's.</summary>
internal static class InputLayout
{
    public static InputSlot[] Of(Recipe recipe) => [.. recipe.Objective!.Leaves().Select(Of), .. Of(recipe.Constraint)];

    /// <summary>A coverage or graph-cut that names no column reads links.</summary>
    public static InputSlot Of(ObjectiveSpec leaf) =>
        leaf switch
        {
            { Type: "coverage", Column: null } or { Type: "graph-cut", Columns.Count: 0 } => new(InputKind.Links, []),
            { Type: "coverage" } => new(InputKind.Labels, [leaf.Column], leaf.Separator),
            { Type: "score" } => new(InputKind.Amounts, [leaf.Column!]),
            { Type: "feature-based" } => new(InputKind.Amounts, leaf.Columns),
            { Metric: Metric.Geo } => new(InputKind.Coordinates, leaf.Columns),
            _ => new(InputKind.Numbers, leaf.Columns),
        };

    public static InputSlot[] Of(ConstraintSpec constraint) =>
        constraint switch
        {
            { Slots: { } slots } => [new(InputKind.Labels, [slots.Column], slots.Separator)],
            { Forest: { } forest } => [new(InputKind.Group, [forest.From]), new(InputKind.Group, [forest.To])],
            _ => [.. constraint.Quotas.Select(quota => new InputSlot(InputKind.Group, [quota.Column]))],
        };
}
