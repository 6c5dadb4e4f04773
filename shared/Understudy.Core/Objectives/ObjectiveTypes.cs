using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>The objectives that a recipe can name.</summary>
internal static class ObjectiveTypes
{
    public static IReadOnlyList<ObjectiveType> All { get; } =
    [
        FacilityLocation.Type,
        Coverage.Type,
        FeatureBased.Type,
        LogDet.Type,
        GraphCut.Type,
        SaturatedCoverage.Type,
        Score.Type,
        Mix.Type,
    ];

    public static string[] Names => [.. All.Select(type => type.Name)];

    public static ObjectiveType? Find(string name) => All.FirstOrDefault(type => type.Name == name);
}
