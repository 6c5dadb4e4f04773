namespace Understudy.Recipes;

/// <summary>Reads a recipe's objective.</summary>
internal static class ObjectiveParser
{
    private const double Smallest = 1e-12;
    private const double Largest = 1e12;

    public static ObjectiveSpec Read(RecipeNode node)
    {
        var objective = ReadTerm(node, ["type"]);
        return objective.Type != "mix" || objective.Leaves().Count() <= RecipeSchema.MostTerms
            ? objective
            : throw node.Invalid($"may have at most {RecipeSchema.MostTerms} terms");
    }

    private static ObjectiveSpec ReadTerm(RecipeNode node, string[] commonKeys)
    {
        var defaults = new ObjectiveSpec(ReadType(node, commonKeys));
        var term = defaults with
        {
            Columns = node["columns"]?.Items().ConvertAll(column => column.Name()) ?? [],
            Column = node["column"]?.Name(),
            Separator = node["separator"]?.Text(),
            Metric = node["metric"]?.Choice<Metric>(),
            Standardize = node["scale"]?.OneOf("scale", ["standard", "none"]) == "standard",
            Curve = node["curve"]?.Choice<Curve>() ?? defaults.Curve,
            Bandwidth = node["bandwidth"]?.Number(Smallest, Largest),
            Alpha = node["alpha"]?.Number(Smallest, Largest) ?? defaults.Alpha,
            Redundancy = node["redundancy"]?.Number(0, 1) ?? defaults.Redundancy,
            Weight = node["weight"]?.Number(0, Largest) ?? defaults.Weight,
            Terms = node["terms"]?.Items().ConvertAll(inner => ReadTerm(inner, ["type", "weight"])) ?? [],
        };
        return Problem(term) is { } problem ? throw node.Invalid(problem) : term;
    }

    private static string ReadType(RecipeNode node, string[] commonKeys)
    {
        var members = node.Members();
        if (node["type"]?.OneOf("objective type", RecipeSchema.Objectives.Keys) is not { } type)
        {
            node.WithKeys([.. commonKeys, .. RecipeSchema.Objectives.Values.SelectMany(options => options).Distinct()]);
            throw node.Invalid($"needs a 'type': one of {Names.List(RecipeSchema.Objectives.Keys)}");
        }

        var own = RecipeSchema.Objectives[type];
        foreach (var (key, value) in members)
        {
            if (Array.IndexOf(own, key) < 0 && RecipeSchema.Objectives.Values.Any(options => options.Contains(key)))
            {
                throw value.Invalid($"is no option of {type}, which takes {Names.List(own)}");
            }
        }

        node.WithKeys([.. commonKeys, .. own]);
        return type;
    }

    private static string? Problem(ObjectiveSpec term) =>
        term switch
        {
            { Type: "mix", Terms.Count: 0 } => "needs at least one objective in 'terms'",
            { Type: "score", Column: null } => "needs the 'column' that holds the scores",
            { Type: "feature-based", Standardize: true } =>
                "cannot have \"scale\": \"standard\": z-scores are negative, and feature-based takes none",
            { Metric: Metric.Geo, Standardize: true } =>
                "cannot have \"scale\": \"standard\" with the geo metric, which needs degrees",
            { Metric: { } metric } when Array.IndexOf(RecipeSchema.MetricsOf(term.Type), metric) < 0 =>
                $"cannot have the metric '{Names.Of(metric)}': "
                    + $"{term.Type} takes {string.Join(" or ", RecipeSchema.MetricsOf(term.Type).Select(Names.Of))}",
            _ => null,
        };
}
