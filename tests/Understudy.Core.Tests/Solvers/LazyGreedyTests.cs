using Understudy.Core.Tests.Constraints;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Solvers;

public class LazyGreedyTests
{
    public static TheoryData<string> Objectives => ["coverage", "facility", "score", "link-cut", "mix"];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Solve_FromScratchOrFromATrace_EqualsPlainGreedy(string objective)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var sample = Sample.Random(
                objective,
                RandomConstraint.Kinds[seed % 4],
                random.Next(1, 200),
                random.Next(1, 12),
                seed
            );

            // A rank far too large leaves only some steps in the trace.
            var traced = GreedyRun.Traced(sample.Instance(), seed % 2 == 0 ? 12 : 50_000);
            HashSet<int> gone =
            [
                .. traced.Picks.Where(_ => random.Next(4) == 0),
                .. sample.Block.AllRows().Where(_ => random.Next(9) == 0),
            ];

            Assert.Equal(Plain(sample, []), traced.Picks);
            Assert.Equal(Plain(sample, gone), traced.Without(gone).Picks);
            Assert.Equal(LazyGreedy.Run(sample.Instance(deleted: gone)).Gains, traced.Without(gone).Gains);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solve_WithBoundsThatShrink_EqualsPlainGreedy(bool logarithm)
    {
        var random = new Random(1);
        var amounts = NumberColumn.Of(
            [.. Enumerable.Range(0, 5000 * 6).Select(i => i % 6 == 5 ? 0 : random.Next(3) * random.NextDouble())],
            6
        );
        var sample = new Sample(
            new ObjectiveSpec("feature-based").With(FeatureBased.CurveOption, logarithm ? Curve.Log : Curve.Sqrt),
            [amounts],
            Sample.OneEach(40)
        );
        var (earlier, later) = (
            sample.Oracle.Start([0, 1, 2, 3, 4, 5]),
            sample.Oracle.Start(sample.Block.AllRows().AsSpan(0, 30))
        );
        var factor = later.ShrinkageSince(earlier);

        Assert.True(sample.Oracle.Shrinks && factor < 0.9);
        Assert.All(Enumerable.Range(30, 4970), row => Assert.True(later.Gain(row) <= factor * earlier.Gain(row)));
        Assert.Equal(Plain(sample, []), LazyGreedy.Solve(sample.Instance()));
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void Solve_WithRowsScreenedInSinglePrecision_EqualsPlainGreedy(double magnitude)
    {
        var random = new Random(2);
        var amounts = NumberColumn.Of(
            [.. Enumerable.Range(0, 4200 * 19).Select(_ => (double)(float)(magnitude * random.Next(4)))],
            19
        );
        var sample = new Sample(new ObjectiveSpec("feature-based"), [amounts], Sample.OneEach(25));
        var state = sample.Oracle.Start([0, 1, 2]);
        var rows = sample.Block.AllRows()[3..];
        var gains = state.Gains(rows);
        var bounds = new double[rows.Length];
        state.GainsOrBounds(rows, bounds, gains.Average());

        Assert.NotEqual(gains, bounds);
        Assert.All(gains.Zip(bounds), row =>
            Assert.True(row.First == row.Second || (row.First < row.Second && row.Second < gains.Average()))
        );
        Assert.Equal(Plain(sample, []), LazyGreedy.Solve(sample.Instance()));
    }

    private static List<int> Plain(Sample sample, HashSet<int> gone)
    {
        var (picks, state) = (new List<int>(), sample.Oracle.Start());
        while (
            sample.Block.AllRows().Except([.. picks, .. gone]).Where(row => sample.Allows([.. picks, row])).ToList()
                is { Count: > 0 } fitting
            && fitting.MaxBy(state.Gain) is var best
            && (sample.IsMonotone || state.Gain(best) > 0)
        )
        {
            picks.Add(best);
            state.Add(best);
        }

        return picks;
    }
}
