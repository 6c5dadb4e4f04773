using System.Text.Json.Nodes;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>An objective as a recipe states it: a type, and the values of that type's options.</summary>
internal sealed record ObjectiveSpec(ObjectiveType Type)
{
    public const int MostTerms = 32;

    public const double LargestWeight = 1e12;

    /// <summary>Copied before each change, so that copies of the spec can share it.</summary>
    private Dictionary<RecipeOption, object?> values = [];

    public ObjectiveSpec(string type)
        : this(ObjectiveTypes.Find(type) ?? throw new ArgumentException("There is no such objective.", nameof(type)))
    { }

    public IReadOnlyList<string> Columns
    {
        get => Get(CommonOptions.Columns);
        init => Set(CommonOptions.Columns, value);
    }

    public string? Column
    {
        get => Get(CommonOptions.Column);
        init => Set(CommonOptions.Column, value);
    }

    public string? Separator
    {
        get => Get(CommonOptions.Separator);
        init => Set(CommonOptions.Separator, value);
    }

    public Metric? Metric
    {
        get => Get(CommonOptions.Metric);
        init => Set(CommonOptions.Metric, value);
    }

    public bool Standardize
    {
        get => Get(CommonOptions.Scale) ?? false;
        init => Set(CommonOptions.Scale, value ? true : null);
    }

    /// <summary>None unless it is a mix.</summary>
    public IReadOnlyList<ObjectiveSpec> Terms
    {
        get => Get(Mix.TermsOption);
        init => Set(Mix.TermsOption, value);
    }

    /// <summary>Its weight as a term of a mix.</summary>
    public double Weight { get; init; } = 1;

    public bool IsMonotone => Leaves().All(leaf => leaf.Type.IsMonotone(leaf));

    public bool SumsOverReference => Leaves().Any(leaf => leaf.Type.SumsOverReference(leaf));

    /// <summary>Whether it takes a pass over the data to fix f.</summary>
    public bool DependsOnData =>
        Normalizes || SumsOverReference || NeedsSpread || Leaves().Any(leaf => leaf.Type.Scaling(leaf) is not null);

    public bool NeedsSpread => Leaves().Any(leaf => leaf.Type.NeedsSpread(leaf));

    /// <summary>What its leaves read of each row, one after the other.</summary>
    public InputSlot[] Inputs =>
        [
            .. Leaves()
                .SelectMany(leaf =>
                    Normalizes && leaf.Type == Score.Type ? [Score.AnySign(leaf)] : leaf.Type.Inputs(leaf)
                ),
        ];

    public bool Normalizes => Get(Mix.Normalize);

    /// <summary>Its <see cref="Columns"/>, read as a point in the space of its metric.</summary>
    public InputSlot Points =>
        Metric == Recipes.Metric.Geo
            ? new(InputKind.Coordinates, Columns) { IsList = true, Width = 2 }
            : new(InputKind.Numbers, Columns)
            {
                IsList = true,
                TakesCategories = Metric is not (Recipes.Metric.Precomputed or Recipes.Metric.Tanimoto),
                HoldsBits = Metric == Recipes.Metric.Tanimoto,
            };

    public static ObjectiveSpec Read(RecipeNode node)
    {
        var objective = Read(node, ["type"]);
        return objective.Leaves().Count() <= MostTerms
            ? objective
            : throw node.Invalid($"may have at most {MostTerms} terms");
    }

    public static ObjectiveSpec ReadTerm(RecipeNode node) =>
        Read(node, ["type", "weight"]) with
        {
            Weight = node["weight"]?.Number(0, LargestWeight) ?? 1,
        };

    public T Get<T>(RecipeOption<T> option) => option.OrDefault(values.GetValueOrDefault(option));

    /// <summary>Whether the option was given, even if as its default.</summary>
    public bool States(RecipeOption option) => values.GetValueOrDefault(option) is not null;

    public ObjectiveSpec With<T>(RecipeOption<T> option, T value)
    {
        var changed = this with { };
        changed.Set(option, value);
        return changed;
    }

    /// <summary>The terms that are no mixes, in order, each with the product of the weights above it.</summary>
    public IEnumerable<ObjectiveSpec> Leaves() =>
        Terms.Count == 0
            ? [this]
            : Terms.SelectMany(term => term.Leaves()).Select(leaf => leaf with { Weight = leaf.Weight * Weight });

    /// <summary>The same, with each leaf changed.</summary>
    public ObjectiveSpec Map(Func<ObjectiveSpec, ObjectiveSpec> change) =>
        Terms.Count == 0 ? change(this) : this with { Terms = [.. Terms.Select(term => term.Map(change))] };

    /// <summary>The leaves, each with its place among the inputs.</summary>
    public Term[] TermsOver(ObjectiveFit fit)
    {
        var terms = new List<Term>();
        var slot = 0;
        foreach (var leaf in Leaves())
        {
            terms.Add(new(leaf, terms.Count, slot, fit));
            slot += leaf.Inputs.Length;
        }

        return [.. terms];
    }

    public IObjective Create(ObjectiveFit fit) => Type.Create(new(this, 0, 0, fit));

    public JsonObject ToNode(bool isTerm = false)
    {
        var node = new JsonObject { ["type"] = Type.Name };
        foreach (var option in Type.Options)
        {
            node[option.Key] = option.Write(values.GetValueOrDefault(option));
        }

        node["weight"] = isTerm ? Weight : null;
        return node.WithoutNulls();
    }

    private static ObjectiveSpec Read(RecipeNode node, string[] commonKeys)
    {
        var spec = new ObjectiveSpec(ReadType(node, commonKeys));
        foreach (var option in spec.Type.Options)
        {
            spec.Set(option, node[option.Key] is { } given ? option.Read(given) : null);
        }

        return (spec.Type.Fault(spec) ?? spec.MetricFault()) is { } fault ? throw node.Invalid(fault) : spec;
    }

    private static ObjectiveType ReadType(RecipeNode node, string[] commonKeys)
    {
        var members = node.Members();
        if (node["type"]?.OneOf("objective type", ObjectiveTypes.Names) is not { } name)
        {
            node.WithKeys([.. commonKeys, .. ObjectiveTypes.All.SelectMany(KeysOf).Distinct()]);
            throw node.Invalid($"needs a 'type': one of {Names.List(ObjectiveTypes.Names)}");
        }

        var type = ObjectiveTypes.Find(name)!;
        foreach (var (key, value) in members)
        {
            if (!type.Takes(key) && ObjectiveTypes.All.Any(other => other.Takes(key)))
            {
                throw value.Invalid($"is no option of {name}, which takes {Names.List(KeysOf(type))}");
            }
        }

        node.WithKeys([.. commonKeys, .. KeysOf(type)]);
        return type;
    }

    private static string[] KeysOf(ObjectiveType type) => Array.ConvertAll(type.Options, option => option.Key);

    private string? MetricFault() =>
        Metric switch
        {
            Recipes.Metric.Geo when Standardize =>
                "cannot have \"scale\": \"standard\" with the geo metric, which needs degrees",
            { } metric when Array.IndexOf(Type.Metrics, metric) < 0 => $"cannot have the metric '{Names.Of(metric)}': "
                + $"{Type.Name} takes {string.Join(" or ", Type.Metrics.Select(Names.Of))}",
            _ => null,
        };

    private void Set(RecipeOption option, object? value) => values = new(values) { [option] = value };
}
