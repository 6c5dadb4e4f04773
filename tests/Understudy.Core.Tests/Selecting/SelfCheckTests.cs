using Understudy.Bounds;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Selecting;

/// <summary>What happens when a bound or a search's state is wrong.</summary>
public class SelfCheckTests
{
    private static readonly Recipe Places = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 3 },
        Seed = 1,
    };

    public static TheoryData<string> Objectives => [.. Sample.Kinds];

    [Theory]
    [InlineData(100, 5, 99, 6, 0.99, 5, false)]
    [InlineData(100, 5, 99, 5.000001, 0.99, 5, true)]
    [InlineData(100, -3, 99, 6, 0.99, 0, false)]
    [InlineData(100, 0, 100, 0, 1, 0, true)]
    public void Certificate_OfBoundsThatHold_TellsThem(
        double most,
        double least,
        double value,
        double cost,
        double atLeast,
        double floor,
        bool isOptimal
    ) => Assert.Equal(new(atLeast, floor, isOptimal, null), Certificate.Of(new(most, least), value, cost));

    [Theory]
    [InlineData(100.01, 6, "value of 100.01")]
    [InlineData(99, 4.999, "cost of 4.999")]
    public void Certificate_OfBoundsThatThePicksContradict_ProvesNothing(double value, double cost, string named)
    {
        var certificate = Certificate.Of(new(100, 5), value, cost);

        Assert.Equal((null, null, false), (certificate.AtLeast, certificate.CostFloor, certificate.IsOptimal));
        Assert.Contains(named, certificate.Contradiction);
    }

    [Fact]
    public void Select_UnderAFalseBound_FailsATestAndWarnsAUser()
    {
        var sound = Data.Summarize(Data.Block(Data.Clusters(60, 2, 3, 0.3, 1)), Places);
        var bounds = Array.ConvertAll(sound.Contents.StoredBounds, bound => bound with { Whole = 0 });
        var broken = Summary.Of(sound.Contents with { StoredBounds = bounds });

        var answer = broken.With(new PlanLimits { IsStrict = false }).Select();

        Assert.Throws<InvalidOperationException>(() => broken.Select());
        Assert.Equal((null, null, false), (answer.AtLeast, answer.CostFloor, answer.IsOptimal));
        Assert.Contains("No bound is given", Assert.Single(answer.Warnings));
        Assert.Equal((sound.Select().Cost, 0), (answer.Cost, sound.Select().Warnings.Count));
    }

    [Fact]
    public void SelectFromAll_OfAnObjectiveThatIsNotSubmodular_GivesNoBoundAndSaysWhy()
    {
        var squares = Objective.FromFunction(set => Math.Pow(set.Count, 2), monotone: true);

        var answer = new SelectionProblem(9, squares, Constraint.Size(4)).SelectFromAll();

        Assert.Equal((16, null), (answer.Value, answer.AtLeast));
        Assert.Contains("may not be submodular", Assert.Single(answer.Warnings));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Polishing_WithItsStateChecked_AgreesWithTheEvaluator(string objective)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var sample = Sample.Random(objective, RandomConstraint.Kinds[seed % 4], 16, 4, seed);
            var recipe = sample.Recipe with
            {
                Seed = seed,
                Polish = 0.2,
                PlanLimits = new() { ChecksSearchState = true },
            };
            var instance = Instance.Of(Engine.Fit([sample.Block], recipe), sample.Block).Measured;
            var start = instance.Constraint.Fill(instance.Rows);

            var polished = Polisher.Polish(instance, start, start.Length, effort: 0.2);

            Assert.True(sample.Allows(polished));
        }
    }

    [Fact]
    public void StateCheck_OfAStateOverOtherRows_Fails()
    {
        var recipe = Places with { PlanLimits = new() { ChecksSearchState = true } };
        Instance Of(int seed) =>
            Data.Block(Data.Clusters(30, 2, 3, 0.3, seed)) is var rows
                ? Instance.Of(Engine.Fit([rows], recipe), rows).Measured
                : null!;
        var search = SearchState.Of(Of(1) with { Evaluator = Of(2).Evaluator }, [0, 1, 2], slots: 3);

        Assert.Throws<InvalidOperationException>(() => search.Put(0, 5));
    }
}
