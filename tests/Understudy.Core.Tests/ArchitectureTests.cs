using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Understudy.Core.Tests;

/// <summary>The floor plan of docs/architecture.md.</summary>
public class ArchitectureTests
{
    private const string Root = "Understudy";

    private static readonly string[] Floors =
    [
        "Primitives",
        "Rows",
        "Kernels",
        "Recipes",
        "Objectives",
        "Constraints",
        "Problems",
        "Solvers",
        "Bounds",
        "PhaseOne",
        "PhaseTwo",
        "Pipeline",
    ];

    private static readonly IType[] Types =
    [
        .. new ArchLoader().LoadAssembly(typeof(Summary).Assembly).Build().Types.Where(IsOurs),
    ];

    [Fact]
    public void EachFloor_UsesOnlyThoseBeforeIt()
    {
        var uses = Types
            .Where(type => FloorOf(type) >= 0)
            .SelectMany(type => UsedBy(type, []).Select(used => (User: type, Used: used)))
            .ToList();

        Assert.Contains(uses, use => (use.User.Name, use.Used.Name) == ("LazyGreedy", "GainState"));
        Assert.All(uses, use => Assert.True(FloorOf(use.Used) <= FloorOf(use.User), $"{use.User} uses {use.Used}"));
    }

    [Fact]
    public void PublicTypes_AndNoOthers_StandAtTheRoot() =>
        Assert.All(Types.Where(type => !type.IsNested), type =>
            Assert.Equal(type.Visibility == Visibility.Public, FloorOf(type) < 0)
        );

    /// <summary>The loader files a generic parameter under whichever namespace it met first.</summary>
    private static bool IsOurs(IType type) => !type.IsGenericParameter && type.Namespace.FullName.Split('.')[0] == Root;

    private static int FloorOf(IType type) =>
        Array.IndexOf(Floors, type.Namespace.FullName.Split('.').ElementAtOrDefault(1));

    /// <summary>A public type is no way round the order: what it uses counts against the floor that uses it.</summary>
    private static IEnumerable<IType> UsedBy(IType type, HashSet<IType> seen) =>
        type
            .Dependencies.Select(dependency => dependency.Target)
            .Where(used => IsOurs(used) && seen.Add(used))
            .SelectMany(used => FloorOf(used) < 0 ? UsedBy(used, seen) : [used]);
}
