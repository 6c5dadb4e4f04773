using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>One leaf of a recipe's objective, with the input slot that it reads.</summary>
internal sealed record Term(ObjectiveSpec Spec, int Slot, Frame Frame)
{
    public Space Space => new(Spec.Metric ?? Metric.Euclidean, Frame.Leaves[Slot].Scaling);
}

/// <summary>The objectives that a recipe can name.</summary>
internal static class ObjectiveTypes
{
    private static readonly Dictionary<string, Func<Term, IObjective>> Leaves = new()
    {
        ["facility-location"] = term => new FacilityLocation(term),
        ["coverage"] = term => new Coverage(term),
        ["feature-based"] = term => new FeatureBased(term),
        ["log-det"] = term => new LogDet(term),
        ["graph-cut"] = term => new GraphCut(term),
        ["score"] = term => new Score(term),
    };

    public static IReadOnlyList<string> Names { get; } = [.. Leaves.Keys, "mix"];

    public static IObjective Create(ObjectiveSpec spec, Frame frame)
    {
        ObjectiveSpec[] leaves = [.. spec.Leaves()];
        IObjective Of(ObjectiveSpec leaf, int slot) => Leaves[leaf.Type](new(leaf, slot, frame));
        return leaves is [{ Weight: 1 } only]
            ? Of(only, 0)
            : new Mix([.. leaves.Select((leaf, slot) => (leaf.Weight, Of(leaf, slot)))]);
    }

    public static bool SumsOverReference(ObjectiveSpec leaf) =>
        leaf.Type is "facility-location" or "graph-cut" && InputLayout.Of(leaf).Kind != InputKind.Links;

    public static bool NeedsSpread(ObjectiveSpec leaf) => leaf is { Type: "log-det", Bandwidth: null };

    /// <summary>Fixes f from a uniform <paramref name="sample"/> of all <paramref name="rows"/>.</summary>
    public static Frame Fit(ObjectiveSpec spec, RowBlock sample, long rows, Moments[] moments)
    {
        ObjectiveSpec[] leaves = [.. spec.Leaves()];
        var fitted = leaves.Select(
            (leaf, slot) =>
            {
                var scaling = leaf.Standardize ? moments[slot].ToScaling() : Scaling.None;
                return new Frame.Leaf(
                    scaling,
                    NeedsSpread(leaf)
                        ? new Space(leaf.Metric ?? Metric.Euclidean, scaling).Centre(sample.Numbers(slot)).Spread
                        : 0
                );
            }
        );
        var unused = new SetColumn(Ragged<ulong>.Blank(sample.Count));
        var reference = sample
            .WithoutFields()
            .WithInputs([.. leaves.Select((leaf, slot) => SumsOverReference(leaf) ? sample.Inputs[slot] : unused)]);
        return leaves.Any(SumsOverReference)
            ? new(reference, (double)rows / sample.Count, [.. fitted])
            : new(RowBlock.Empty, 1, [.. fitted]);
    }
}
