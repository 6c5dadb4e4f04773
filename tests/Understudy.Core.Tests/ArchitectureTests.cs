using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Extensions;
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
        "Evaluating",
        "Solvers",
        "Bounds",
        "PhaseOne",
        "Summaries",
        "Selecting",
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

    /// <summary>The floors keep it from the solvers, and this from the state that they search in.</summary>
    [Fact]
    public void TheEvaluator_UsesNoSolverAndNoStateOfASearch()
    {
        string[] searchState =
        [
            "SwapState",
            "FacilityOracle",
            "FacilityState",
            "DemandPoints",
            "SimilarityRows",
            "Kernel",
        ];
        var evaluating = Types.Where(type => Floors.ElementAtOrDefault(FloorOf(type)) == "Evaluating");
        var used = evaluating.SelectMany(type => UsedBy(type, [])).ToList();

        Assert.Contains(used, type => type.Name == "FacilityFormula");
        Assert.All(searchState, name => Assert.Contains(Types, type => type.Name == name));
        Assert.All(used, type =>
        {
            Assert.True(FloorOf(type) < Array.IndexOf(Floors, "Solvers"), $"The evaluator uses {type}");
            Assert.DoesNotContain(searchState, name => type.Name.EndsWith(name, StringComparison.Ordinal));
        });
    }

    [Fact]
    public void Answers_AreMadeInOnePlace_WhichReadsNoNumberOfASolution()
    {
        static bool Calls(IType type, string owner, string member) =>
            type.GetCalledMethods()
                .Any(method =>
                    method.DeclaringType.Name == owner && method.Name.StartsWith(member, StringComparison.Ordinal)
                );

        var maker = Assert.Single(Types, type => Calls(type, "Answer", ".ctor"));

        Assert.Equal("AnswerBuilder", maker.Name);
        Assert.True(Calls(maker, "Solution", "get_Picks"));
        Assert.False(Calls(maker, "Solution", "get_SearchValue") || Calls(maker, "Instance", "get_Objective"));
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
