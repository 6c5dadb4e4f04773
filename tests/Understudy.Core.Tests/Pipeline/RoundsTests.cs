using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Solvers;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

public class RoundsTests
{
    public static TheoryData<string> Objectives => [.. Sample.Kinds];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Rounds_OnRandomInstances_EqualAlgorithmOneLineByLine(string objective)
    {
        var (draws, severalLevels, split) = (0, 0, 0);
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var sample = Sample.Random(
                objective,
                RandomConstraint.Kinds[seed % 4],
                random.Next(20, 160),
                random.Next(1, 9),
                seed
            );
            var (d, epsilon) = (random.Next(5), new[] { 0.1m, 0.3m, 0.5m, 0.9m }[random.Next(4)]);
            var recipe = sample.Recipe with { Deletions = d, Epsilon = (double)epsilon, Seed = seed, Rehearse = false };
            var shape = new BuildShape(
                Window: random.Next(1, 6),
                RowsPerTask: random.Next(3, 100),
                LeastCandidates: random.Next(1, 20)
            );
            var shards = BytesWorkspace.Cut(sample.Block, random.Next(1, 7), random);
            var (summary, _, plans) =
                seed % 3 == 0
                    ? new BytesWorkspace(shards).BuildWithRetries(recipe, shape)
                    : (
                        Engine.Drive(new MemoryWorkspace(shards), recipe, shape, random.Next(1, 5), null, default),
                        null,
                        []
                    );

            var f = summary.Contents.Problem.Model.Objective.Over(sample.Block);
            var states = new Dictionary<int, Understudy.Objectives.GainState>();
            double Gain(int row, List<int> a) =>
                (states.TryGetValue(a.Count, out var state) ? state : states[a.Count] = f.Start([.. a])).Gain(row);
            var literal = LiteralAlgorithm.Run(
                sample.Block.AllRows().Ids(),
                Gain,
                sample.Allows,
                d,
                epsilon,
                sample.IsMonotone,
                seed
            );

            var (coreset, id) = (summary.Contents.Coreset, (Func<int, string>)summary.Contents.Rows.Id);
            Assert.Equal(literal.A.Ids(), coreset.Solutions[0].Select(id));
            Assert.Equal(literal.Vd.Ids(), coreset.SetAside.Select(id));
            Assert.Equal(
                literal.Buckets.Select(bucket =>
                    (bucket.Threshold, bucket.Draws, string.Join(' ', bucket.Rows.Ids().Order()))
                ),
                coreset.Buckets.Select(bucket =>
                    (bucket.Threshold, bucket.Draws, string.Join(' ', bucket.Rows.Select(id).Order()))
                )
            );
            Assert.Equal(
                literal.A.Count + literal.Vd.Count + literal.Buckets.Sum(bucket => bucket.Rows.Count),
                summary.Ids.Count
            );

            draws += literal.A.Count;
            severalLevels += plans.Count(plan => plan.Tasks.DistinctBy(task => task.Level).Count() > 1);
            split += plans.Count(plan =>
                plan.Tasks.Where(task => task.Level is not null)
                    .CountBy(task => task.Level!.Value)
                    .Any(level => level.Value > 1)
            );
        }

        Assert.True(
            draws >= 20 && severalLevels > 0 && split > 0,
            $"{draws} draws, {severalLevels} rounds of several levels, {split} split"
        );
    }

    [Fact]
    public void Draws_OverManySeeds_AreUniformAndIndependent()
    {
        // Row 0 is V_d; the other twelve share one bucket, from which two are drawn.
        const int Rows = 12,
            Seeds = 2640;
        var sample = Sample.OfScores([9, .. Enumerable.Repeat(1.0, Rows)], Sample.OneEach(2));
        var pairs = Enumerable
            .Range(0, Seeds)
            .Select(seed =>
                Data.Summarize(
                    sample.Block,
                    sample.Recipe with
                    {
                        Deletions = 1,
                        Seed = seed,
                        Rehearse = false,
                    }
                ).Contents
            )
            .Select(contents =>
                (
                    First: contents.Rows.Id(contents.Coreset.Solutions[0][0]),
                    Second: contents.Rows.Id(contents.Coreset.Solutions[0][1])
                )
            )
            .ToList();

        static double ChiSquared(IEnumerable<int> counts, int cells) =>
            (counts.Sum(count => (double)count * count) * cells / Seeds) - Seeds;

        // The 99.9th percentiles for 11 and 131 degrees of freedom.
        Assert.InRange(ChiSquared(pairs.CountBy(pair => pair.First).Select(cell => cell.Value), Rows), 0, 31.3);
        Assert.InRange(ChiSquared(pairs.CountBy(pair => pair).Select(cell => cell.Value), Rows * (Rows - 1)), 0, 186.8);
    }

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Streaming)]
    public void RehearsedSummary_OfMoreRowsThanThePoolHolds_DoesNotDependOnShards(Algorithm algorithm)
    {
        var rows = Data.Block(
            Data.Clusters(9000, 3, 12, 0.3, 1),
            RandomConstraint.Groups(Enumerable.Range(0, 9000).Select(row => row % 5))
        );
        var recipe = new Recipe
        {
            Objective = Data.Euclidean with { Standardize = true },
            Constraint = new() { Size = 6, Quotas = [new("group", 2, new Dictionary<string, int>())] },
            Algorithm = algorithm,
            Deletions = 4,
            Reference = 256,
            Seed = 5,
        };
        var sharded = new BytesWorkspace(BytesWorkspace.Cut(rows, 7, new(2)))
            .BuildWithRetries(recipe, new(2, 1000, 16))
            .Summary;

        Assert.Equal(Data.Summarize(rows, recipe).ToBytes().ToArray(), sharded.ToBytes().ToArray());
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(4, 5)]
    [InlineData(40, 5)]
    [InlineData(40, 0)]
    public void Select_WhenEveryRowIsWorthNothing_StillFillsTheSize(int rows, int deletions)
    {
        var recipe = new Recipe
        {
            Objective = Data.Euclidean,
            Constraint = new() { Size = 8 },
            Deletions = deletions,
        };
        var summary = Data.Summarize(Data.Block(NumberColumn.Of(new double[2 * rows], 2)), recipe);

        var answer = summary.Select(summary.Select().Ids().Take(deletions));

        Assert.Equal(Math.Clamp(rows - deletions, 0, 8), answer.Ids().Distinct().Count());
        Assert.Equal((0, 1), (answer.Value, answer.AtLeast));
    }

    [Fact]
    public void Summarize_WhenNoRowMayBePicked_SaysSo()
    {
        var rows = Data.Block(NumberColumn.Of([1, 2], 1), RandomConstraint.Groups([0, 1]));
        var recipe = new Recipe
        {
            Objective = Data.Euclidean,
            Constraint = new() { Quotas = [new QuotaSpec("group", 0, new Dictionary<string, int>())] },
        };

        Assert.Contains(
            "none of the rows",
            Assert.Throws<InvalidInputException>(() => Data.Summarize(rows, recipe)).Message,
            StringComparison.Ordinal
        );
    }
}
