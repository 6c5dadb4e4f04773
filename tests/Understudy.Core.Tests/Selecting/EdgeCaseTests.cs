using Understudy.Core.Tests.Pipeline;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Selecting;

/// <summary>Answers where the demand, the filter or the ids are not the usual ones.</summary>
public class EdgeCaseTests
{
    [Theory]
    [InlineData("euclidean", 1, 1.0)]
    [InlineData("euclidean", 2, 1.0)]
    [InlineData("distance", 1, 1.0)]
    [InlineData("distance", 2, 0.0)]
    public void Picks_WhenEveryCandidateIsFarFromTheDemand_AreStillTheNearest(string metric, int size, double spread)
    {
        var random = new Random(1);
        double[] town = [.. Enumerable.Range(0, 50).Select(_ => 0.1 + (spread * random.NextDouble()))];
        double[] depots = [.. Enumerable.Range(0, 30).Select(depot => 500.0 - (10 * (depot * 7 % 30)))];
        var rows = Rows([.. town, .. depots], row => row < town.Length ? 3 : 0);
        var recipe = WithDemand(metric, new() { Size = size, Where = [new("demand", ["0"])] });
        var nearest = $"{town.Length + Array.IndexOf(depots, depots.Min())}";

        Assert.All([Engine.SelectAll([rows], recipe, new(), default), Data.Summarize(rows, recipe).Select()], answer =>
        {
            Assert.Contains(nearest, answer.Ids());
            Assert.InRange(answer.CostFloor!.Value / answer.Cost!.Value, 0.9, 1);
        });
    }

    [Theory]
    [InlineData("euclidean")]
    [InlineData("distance")]
    public void Pick_WhenOneRowHasAllTheDemand_IsThatRow(string metric)
    {
        var rows = Rows([0.3, 5, 9.1, 1], row => row == 2 ? 3 : 0);
        var recipe = WithDemand(metric, new() { Size = 1 });

        Assert.Equal(["2"], Engine.SelectAll([rows], recipe, new(), default).Ids());
        Assert.Equal(["2"], Data.Summarize(rows, recipe).Select().Ids());
    }

    [Fact]
    public void Keep_OfRowsThatTheRecipesFilterBars_CountsTowardTheSizeAndTheBound()
    {
        var rows = Rows([0, 10, 20, 30, 40, 50], row => row < 2 ? 2 : 1);
        var recipe = WithDemand("distance", new() { Size = 5, Where = [new("demand", ["2"])] }) with { Reserve = 9 };
        var three = new SelectOptions { Keep = ["4", "5"], Size = 3 };

        Assert.Equal(3, Engine.SelectAll([rows], recipe, three, default).Items.Count);
        Assert.Equal(3, Data.Summarize(rows, recipe).Select(three).Items.Count);
        Assert.Equal(4, Engine.SelectAll([rows], recipe, new() { Keep = three.Keep }, default).Items.Count);
    }

    [Fact]
    public void Select_UnderABudgetThatThousandsOfWorthlessRowsWouldFit_IsStillPolishedAndPriced()
    {
        const int Cheap = 2100;
        var random = new Random(1);
        double[][] distances =
        [
            .. Enumerable.Range(0, Cheap).Select(_ => Enumerable.Repeat(100.0, 20).ToArray()),
            .. Enumerable
                .Range(0, 30)
                .Select(_ => Enumerable.Range(0, 20).Select(_ => 50 * random.NextDouble()).ToArray()),
        ];
        var rows = Data.Block(
            NumberColumn.Of([.. distances.SelectMany(row => row)], 20),
            NumberColumn.Of([.. distances.Select((_, row) => row < Cheap ? 1.0 : Cheap / 3)], 1)
        );
        var recipe = new Recipe
        {
            Objective = Data.Euclidean with { Metric = Metric.Precomputed },
            Constraint = new() { Budget = new("cost", Cheap) },
            Seed = 1,
        };

        var answer = Engine.SelectAll([rows], recipe, new(), default);

        Assert.InRange(answer.CostFloor!.Value / answer.Cost!.Value, 0.5, 1);
    }

    [Theory]
    [InlineData("(5)")]
    [InlineData("5-")]
    [InlineData("–5")]
    [InlineData("－５")]
    [InlineData("(1’234,5)")]
    public void Where_OnANumberAsAccountsWriteIt_ReadsItAsTheReadersDo(string cell)
    {
        var rows = new RowBlock(Texts.Of(["a", "b"]), [], [new("balance", Texts.Of([cell, "5"]))]);

        var passes = Condition.All([new("balance", null, Max: -4)], rows, new());

        Assert.Equal((true, false), (passes(0), passes(1)));
    }

    [Theory]
    [InlineData("""{ "input": { "id": "Code" }, "constraint": { "where": { "code": ["gone", "left"] } } }""")]
    [InlineData("""{ "objective": { "type": "coverage" }, "constraint": { "where": { "node": ["gone", "left"] } } }""")]
    public void Erase_OfAnIdThatAFilterLists_TakesItOutHoweverTheColumnIsNamed(string json) =>
        Assert.Equal(
            ["left"],
            Recipe.Parse(json).Without(key => key == Hashing.Key("gone")).Constraint.Where[0].Values
        );

    [Fact]
    public void Erase_UnderACallersConstraint_LeavesNotEvenTheKey()
    {
        var random = new Random(1);
        float[][] points = [.. Enumerable.Range(0, 40).Select(_ => new[] { random.NextSingle(), random.NextSingle() })];
        var problem = new SelectionProblem(
            points.Length,
            Objective.FromVectors(points, "euclidean"),
            Constraint.FromTest(_ => true, size: 3)
        );
        var key = BitConverter.GetBytes(Hashing.Key("5"));

        var erased = problem.Summarize(new() { Seed = 1 }).Erase(["5"]);

        Assert.True(erased.ToBytes().Span.IndexOf(key) < 0);
        Assert.NotNull(erased.Select().AtLeast);
    }

    private static Recipe WithDemand(string metric, ConstraintSpec constraint) =>
        new()
        {
            Objective = (Data.Euclidean with { Metric = Names.Parse<Metric>(metric) }).With(
                CommonOptions.Demand,
                "demand"
            ),
            Constraint = constraint,
            Seed = 1,
        };

    private static RowBlock Rows(double[] places, Func<int, double> demandOf)
    {
        double[] demands = [.. places.Select((_, row) => demandOf(row))];
        return new(
            Texts.Of(Enumerable.Range(0, places.Length).Ids()),
            [NumberColumn.Of(places, 1), NumberColumn.Of(demands, 1)],
            [new("demand", Texts.Of(demands.Select(demand => $"{demand}")))]
        );
    }
}
