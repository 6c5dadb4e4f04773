using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Objectives;
using Understudy.Core.Tests.Pipeline;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Solvers;

public class PolishingTests
{
    public static TheoryData<string> Objectives => [.. Sample.Kinds];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Polish_UnderEveryConstraint_StaysAllowedNeverLosesAndRepeats(string objective)
    {
        var improved = 0;
        for (var seed = 0; seed < 24; seed++)
        {
            var sample = Sample.Random(objective, RandomConstraint.Kinds[seed % 4], 30, 5, seed);
            var instance = sample.Instance(seed);
            var start = instance.Constraint.Fill(instance.Rows);

            var polished = Polisher.Polish(instance, start, start.Length, effort: 1);

            Assert.True(sample.Allows(polished));
            Assert.True(sample.Value(polished) >= sample.Value(start) - 1e-6);
            Assert.Equal(polished, Polisher.Polish(instance, start, start.Length, effort: 1));
            improved += sample.Value(polished) >= 0.999 * sample.Value(LazyGreedy.Solve(instance)) ? 1 : 0;
        }

        Assert.InRange(improved, 20, 24);
    }

    [Theory]
    [InlineData(2, 1, "euclidean")]
    [InlineData(2, 2, "distance")]
    [InlineData(2, 9, "euclidean")]
    [InlineData(16, 1, "distance")]
    [InlineData(16, 6, "euclidean")]
    [InlineData(128, 5, "euclidean")]
    [InlineData(768, 3, "distance")]
    [InlineData(3072, 1, "euclidean")]
    [InlineData(3072, 12, "euclidean")]
    public void Default_OnClustersWithOutliers_CostsNoMoreThanGreedyMedoids(int width, int size, string metric)
    {
        var random = new Random(width + size);
        double[] Noise(double spread) =>
            [.. Enumerable.Range(0, width).Select(_ => spread * (random.NextDouble() - 0.5))];
        double[][] centres = [.. Enumerable.Range(0, 5).Select(_ => Noise(1))];
        double[][] points =
        [
            .. Enumerable
                .Range(0, 90)
                .Select(row => row >= 85 ? Noise(2) : [.. centres[row % 5].Zip(Noise(0.9), (a, b) => a + b)]),
        ];
        var costs = Array.ConvertAll(points, one =>
            Array.ConvertAll(points, other => Math.Pow(Formulas.Squared(one, other), metric == "euclidean" ? 1 : 0.5))
        );
        double Cost(IEnumerable<int> picks) => costs.Average(row => picks.Min(pick => row[pick]));
        List<int> greedy = [];
        while (greedy.Count < size)
        {
            greedy.Add(Enumerable.Range(0, points.Length).MinBy(row => Cost([.. greedy, row])));
        }

        var rows = Data.Block(NumberColumn.Of([.. points.SelectMany(point => point)], width));
        var recipe = new Recipe
        {
            Objective = Data.Euclidean with { Metric = Names.Parse<Metric>(metric) },
            Constraint = new() { Size = size },
            Seed = 1,
        };

        foreach (
            var answer in (Answer[])
                [Engine.SelectAll([rows], recipe, new(), default), Data.Summarize(rows, recipe).Select()]
        )
        {
            Assert.InRange(Cost(answer.Numbers()), 0, Cost(greedy) * (1 + 1e-6));
            Assert.Equal(1, answer.Cost!.Value / Cost(answer.Numbers()), 1e-3);
            Assert.Equal(points.Length, answer.Items.Sum(pick => pick.Represents));
        }
    }

    [Fact]
    public void NamedSolver_GivesItsOwnSet()
    {
        var rows = Data.Block(Data.Clusters(400, 2, 1, 1, 5));
        var recipe = new Recipe
        {
            Objective = Data.Euclidean,
            Constraint = new() { Size = 4 },
            Seed = 1,
        };
        var greedy = LazyGreedy.Solve(Instance.Of(Engine.Fit([rows], recipe), rows));

        Assert.Equal(
            greedy,
            Engine.SelectAll([rows], recipe with { Solver = Solver.Greedy }, new(), default).Numbers()
        );
        Assert.Equal(greedy, Engine.SelectAll([rows], recipe, new() { Solver = Solver.Greedy }, default).Numbers());
        Assert.NotEqual(greedy.Order(), Engine.SelectAll([rows], recipe, new(), default).Numbers().Order());
    }
}
