namespace Understudy.Recipes;

internal enum Metric
{
    Euclidean,
    Cosine,
    CosineSquared,
    Geo,
}

internal enum Curve
{
    Sqrt,
    Log,
}

internal sealed record InputSpec
{
    public string? Format { get; init; }

    public bool? Header { get; init; }

    public string? Id { get; init; }

    /// <summary>What stands between cells.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark: a point or a comma.</summary>
    public char? Decimal { get; init; }

    public string? Encoding { get; init; }

    /// <summary>A workbook's sheet, by name.</summary>
    public string? Sheet { get; init; }

    /// <summary>The lines above the table.</summary>
    public int? Skip { get; init; }
}

internal sealed record ObjectiveSpec(string Type)
{
    public IReadOnlyList<string> Columns { get; init; } = [];

    public string? Column { get; init; }

    public string? Separator { get; init; }

    public Metric? Metric { get; init; }

    /// <summary><c>"scale": "standard"</c>.</summary>
    public bool Standardize { get; init; }

    public Curve Curve { get; init; }

    public double? Bandwidth { get; init; }

    public double Alpha { get; init; } = 10;

    public double Redundancy { get; init; } = 0.5;

    public double Weight { get; init; } = 1;

    public IReadOnlyList<ObjectiveSpec> Terms { get; init; } = [];

    public bool IsMonotone =>
        Type == "mix" ? Terms.All(term => term.IsMonotone) : Type != "graph-cut" || Redundancy <= 0.5;

    /// <summary>The terms that are no mixes, in order, each with the product of the weights above it.</summary>
    public IEnumerable<ObjectiveSpec> Leaves() =>
        Type == "mix"
            ? Terms.SelectMany(term => term.Leaves()).Select(leaf => leaf with { Weight = leaf.Weight * Weight })
            : [this];
}

internal sealed record QuotaSpec(string Column, int Each, IReadOnlyDictionary<string, int> Except);

internal sealed record SlotsSpec(string Column, string Separator, int Each);

internal sealed record ForestSpec(string From, string To);

internal sealed record ConstraintSpec
{
    public int? Size { get; init; }

    public IReadOnlyList<QuotaSpec> Quotas { get; init; } = [];

    public SlotsSpec? Slots { get; init; }

    public ForestSpec? Forest { get; init; }

    /// <summary>The most rows to pick: the size, else whatever the other constraints allow, else 10.</summary>
    public int MostPicks => Size ?? (Quotas.Count > 0 || Slots is not null || Forest is not null ? Limits.Size : 10);
}
