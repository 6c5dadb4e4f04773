using Understudy.Constraints;
using Understudy.Core.Tests.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Solvers;

public class SolverTests
{
    public static TheoryData<Solver> Solvers => [.. Enum.GetValues<Solver>()];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Solve_AnyObjectiveAndMatroid_IsIndependentRepeatableAndWithinBeta(Solver solver)
    {
        foreach (var (sample, seed) in Samples())
        {
            var instance = sample.Instance(seed, deleted: [2]);
            var picks = GreedySolver.Run(solver, instance);

            Assert.True(sample.Allows(picks) && picks.Distinct().Count() == picks.Length && !picks.Contains(2));
            Assert.Equal(picks, GreedySolver.Run(solver, instance));
            if (Guarantee.Beta(solver, instance.Monotone, sample.Matroid is SizeMatroid) is { } beta)
            {
                Assert.True(beta * sample.Value(picks) >= sample.AllSets().First(set => !set.Rows.Contains(2)).Value);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Solve_NoRowsOrNoValue_GivesAnIndependentSet(Solver solver)
    {
        var (facility, worthless) = (
            Sample.Random("facility", "size", 2, 2, 0),
            Sample.OfScores(new double[5], Sample.OneEach(2))
        );

        Assert.Empty(GreedySolver.Run(solver, facility.Instance(deleted: [0, 1])));
        Assert.True(worthless.Allows(GreedySolver.Run(solver, worthless.Instance())));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Solve_Cancelled_Throws(Solver solver)
    {
        var instance = Sample.Random("coverage", "size", 20, 3, 0).Instance() with
        {
            Cancellation = new(canceled: true),
        };

        Assert.ThrowsAny<OperationCanceledException>(() => GreedySolver.Run(solver, instance));
    }

    [Fact]
    public void TwinGreedy_EqualsItsPseudocode()
    {
        foreach (var (sample, _) in Samples())
        {
            List<int>[] twins =
            [
                [],
                [],
            ];
            while (Offers().OrderByDescending(offer => offer.Gain).FirstOrDefault() is { Gain: > 0 } best)
            {
                best.Twin.Add(best.Row);
            }

            Assert.Equal(twins.MaxBy(sample.Value)!, TwinGreedy.Solve(sample.Instance()));

            IEnumerable<(int Row, List<int> Twin, double Gain)> Offers() =>
                from row in sample.Block.AllRows().Except(twins[0]).Except(twins[1])
                from twin in twins
                where sample.Allows([.. twin, row])
                select (row, twin, sample.Oracle.Start([.. twin]).Gain(row));
        }
    }

    [Fact]
    public void LocalSearch_Optimum_MeetsTheInequalityThatAidedGreedyNeeds()
    {
        foreach (var (sample, _) in Samples())
        {
            var local = LocalSearch.Optimum(sample.Instance(), []);

            var most = sample
                .AllSets()
                .Max(set => sample.Value(local.Union(set.Rows)) + sample.Value(local.Intersect(set.Rows)));
            Assert.True(sample.Allows(local) && 2.01 * sample.Value(local) >= most);
        }
    }

    [Fact]
    public void MeasuredAscent_AvoidsRowsUntilItsTimeAndDampsTheirShares()
    {
        var instance = Sample.OfScores([100, 1, 0], Sample.OneEach(1)).Instance();

        var (free, aided) = (
            MeasuredGreedy.Ascend(instance, [], 0),
            MeasuredGreedy.Ascend(instance, [0], AidedGreedy.AvoidUntil)
        );

        Assert.Equal(1 - Math.Exp(-1), free.Shares[0], 0.01);
        Assert.Equal(1 - Math.Exp(-(1 - 0.372)), aided.Shares[0], 0.01);
        Assert.Equal(1 - Math.Exp(-0.372), aided.Shares[1], 0.01);
    }

    [Theory]
    [InlineData("size", false)]
    [InlineData("quotas", true)]
    [InlineData("slots", false)]
    [InlineData("slots", true)]
    [InlineData("forest", false)]
    public void Round_KeepsEachRowsChanceAndTheExpectedValue(string constraint, bool measured)
    {
        const int Tries = 600;
        var (sample, random) = (Sample.Random("link-cut", constraint, 10, 5, 4), new SeededRandom(1));
        var (instance, point) = (sample.Instance(), new FractionalSet(sample.Instance()));
        for (var step = 0; step < FractionalSet.Steps; step++)
        {
            point.StepTowards([.. instance.Rows.Select(row => random.NextDouble() - (row / 12.0))], measured);
        }

        var rounded = Enumerable.Range(0, Tries).Select(_ => SwapRounding.Round(instance, point, random)).ToList();
        var independent = rounded.Select(_ => instance.Rows.Where(row => random.NextDouble() < point.Shares[row]));

        Assert.All(rounded, rows => Assert.True(sample.Allows(rows)));
        Assert.All(instance.Rows, row =>
            Assert.Equal(point.Shares[row], rounded.Count(rows => rows.Contains(row)) / (double)Tries, 0.07)
        );
        Assert.True(rounded.Average(sample.Value) >= 0.96 * independent.Average(sample.Value));
    }

    [Fact]
    public void ContinuousGreedy_WhereGreedyGetsHalf_GetsClearlyMore()
    {
        // In each of five gadgets, greedy spends one group on the things that the other group would have covered.
        var covers = Enumerable
            .Range(0, 5)
            .Select(gadget => 100 * gadget)
            .SelectMany(at => new[] { Things(at, 21), Things(at + 50, 20), Things(at, 20) });
        var sample = Sample.OfCovers(
            covers,
            Sample.OneEach(10, [.. Enumerable.Range(0, 15).Select(row => (row / 3 * 2) + (row % 3 / 2))])
        );
        var (instance, random, best) = (sample.Instance(), new SeededRandom(1), sample.AllSets()[0].Value);
        var point = ContinuousGreedy.Ascend(instance);

        Assert.InRange(sample.Value(LazyGreedy.Solve(instance)) / best, 0.5, 0.53);
        Assert.InRange(
            Enumerable.Range(0, 50).Average(_ => sample.Value(SwapRounding.Round(instance, point, random))) / best,
            0.9,
            1
        );
        Assert.Equal(best, sample.Value(ContinuousGreedy.Solve(instance)));

        static int[] Things(int first, int count) => [.. Enumerable.Range(first, count)];
    }

    [Theory]
    [InlineData(Solver.Greedy, 0.1, 0.11)]
    [InlineData(Solver.TwinGreedy, 1, 1)]
    [InlineData(Solver.MeasuredGreedy, 1, 1)]
    [InlineData(Solver.AidedGreedy, 1, 1)]
    public void Solve_WhereTheBestRowSpoilsAllOthers_OnlyGreedyFails(Solver solver, double least, double most)
    {
        // A directed cut: ten rows each point at row 0, which points out of the data with a little more weight.
        static double Cut(IReadOnlyList<int> set) => set.Contains(0) ? 1.05 : set.Count;
        var rows = RandomConstraint.Block(11);
        var oracle = new CallerObjective(() => new FunctionSet(Cut), false, new(rows.Numbering()), new()).Over(rows);

        var picks = GreedySolver.Run(solver, new(oracle, new SizeMatroid(10), rows.AllRows(), false, 0));

        Assert.InRange(Cut(picks) / 10, least, most);
    }

    private static IEnumerable<(Sample Sample, int Seed)> Samples() =>
        Sample
            .Kinds.SelectMany(_ => RandomConstraint.Kinds, (objective, constraint) => (objective, constraint))
            .Select(
                (kinds, seed) => (Sample.Random(kinds.objective, kinds.constraint, 10, 2 + (seed % 3), seed), seed)
            );
}
