using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// All that the rest of the product knows of one kind of objective. Each declares its own, beside its code.
/// </summary>
/// <param name="Name">Its <c>type</c> in a recipe.</param>
/// <param name="Create">Makes f.</param>
internal sealed record ObjectiveType(string Name, Func<Term, IObjective> Create)
{
    /// <summary>The keys that it takes, in the order in which they are written.</summary>
    public required RecipeOption[] Options { get; init; }

    /// <summary>The metrics that it takes. The first serves where the columns suggest none of them.</summary>
    public Metric[] Metrics { get; init; } = [];

    /// <summary>Those of its metrics that only a recipe chooses, never the columns.</summary>
    public Metric[] MetricsOnRequest { get; init; } = [];

    /// <summary>What it reads of each row; by default, the numbers in its <c>columns</c>.</summary>
    public Func<ObjectiveSpec, InputSlot[]> Inputs { get; init; } = spec => [spec.Points];

    /// <summary>Whether it reads the links of an edge list when it names no column.</summary>
    public bool ReadsGraphs { get; init; }

    public Func<ObjectiveSpec, bool> IsMonotone { get; init; } = _ => true;

    /// <summary>Whether f has a sum over the reference rows, which the summary must then hold.</summary>
    public Func<ObjectiveSpec, bool> SumsOverReference { get; init; } = _ => false;

    /// <summary>Whether that sum is all of f, so that more rows of the same kind only multiply it.</summary>
    public bool ScalesWithRows { get; init; }

    /// <summary>Whether f depends on how far the rows lie from their mean.</summary>
    public Func<ObjectiveSpec, bool> NeedsSpread { get; init; } = _ => false;

    /// <summary>How its columns' moments over all rows give their scaling; null if it needs none.</summary>
    public Func<ObjectiveSpec, Func<Moments, Scaling>?> Scaling { get; init; } =
        spec => spec.Standardize ? moments => moments.ToScaling() : null;

    /// <summary>What is wrong with a spec whose options are each in range, or null.</summary>
    public Func<ObjectiveSpec, string?> Fault { get; init; } = _ => null;

    public bool Takes(string key) => Array.Exists(Options, option => option.Key == key);
}

/// <summary>One leaf of a recipe's objective, fitted to the data.</summary>
/// <param name="Leaf">Its place among the leaves.</param>
/// <param name="Slot">Where its inputs begin among a row's.</param>
internal sealed record Term(ObjectiveSpec Spec, int Leaf, int Slot, ObjectiveFit Fit)
{
    /// <summary>How much each row of a block needs serving; null if all do equally.</summary>
    public double[]? Demand(RowBlock rows) =>
        Spec.Get(CommonOptions.Demand) is null ? null : rows.Numbers(Slot + 1).Singles();

    public Space Space => new(Spec.Metric ?? Metric.Euclidean, Fit.Leaves[Leaf].Scaling);
}
