using System.Text.Json;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Solvers;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Core.Tests.PhaseOne;

public class StreamSummarizerTests
{
    public static TheoryData<Algorithm> Algorithms => [Algorithm.Streaming, Algorithm.Exchange, Algorithm.Cascade];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Feed_InAnyBlocksWithCheckpoints_EqualsTheLiteralAlgorithm(Algorithm algorithm)
    {
        var (kinds, swaps) = (algorithm == Algorithm.Exchange ? Sample.MonotoneKinds : Sample.Kinds, 0);
        for (var seed = 0; seed < 160; seed++)
        {
            var random = new Random(seed);
            var constraint = RandomConstraint.Kinds[seed / kinds.Length % 4];
            var sample = Sample.Random(
                kinds[seed % kinds.Length],
                constraint,
                random.Next(1, 120),
                random.Next(1, 7),
                seed
            );
            var parameters = sample.Parameters(
                algorithm,
                random.Next(4),
                0.2 + (0.1 * random.Next(6)),
                seed,
                Solver.AidedGreedy
            );
            var literal = new LiteralStreams(sample, parameters);
            var expected = Text(literal.Run());

            Assert.Equal(expected, Text(Summarize(sample, parameters)));
            Assert.Equal(expected, Text(Summarize(sample, parameters, random.Next(1, 30))));
            swaps += literal.Swaps;
        }

        Assert.True(swaps > 50, $"Only {swaps} swaps were compared.");
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Feed_LongerThanAWindowOfTiles_EqualsBlocksOfAFewRows(Algorithm algorithm)
    {
        var sample = Sample.Random("facility", "quotas", 5000, 6, 1);
        var parameters = sample.Parameters(algorithm, 3, 0.3, 1);

        Assert.True(sample.Oracle.Tile > 1);
        Assert.Equal(Text(Summarize(sample, parameters, 97)), Text(Summarize(sample, parameters)));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Feed_RisingStream_HoldsNoMoreThanItsBound(Algorithm algorithm)
    {
        const int Size = 8,
            Deletions = 5,
            Rows = 20_000;
        const double Epsilon = 0.25;
        var random = new Random(0);
        var sample = Sample.OfScores(
            [.. Enumerable.Range(0, Rows).Select(row => Math.Pow(1.001, row) * random.NextDouble())],
            Sample.OneEach(Size)
        );
        var levels = Math.Log((1 + Epsilon) * Size / Epsilon, 1 + Epsilon) + 2;
        var most = algorithm switch
        {
            Algorithm.Streaming => Size + Deletions + (levels * Deletions / Epsilon),
            Algorithm.Exchange => Size + (Deletions / Epsilon),
            _ => Size * (Deletions + 1),
        };
        var summarizer = StreamSummarizers.Create(sample.Parameters(algorithm, Deletions, Epsilon, 0));

        for (var first = 0; first < Rows; first += 100)
        {
            summarizer.Feed(sample.Oracle, sample.Matroid.Over(sample.Block), first, first + 100);
            Assert.InRange(summarizer.Coreset.Rows.Count(), Size, most);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Feed_RowsThatCanNeverBePicked_TakeNoRoomAndSetNoThreshold(Algorithm algorithm)
    {
        var barred = Sample.OneEach(2, [0, 0, 0, 1, 2]);
        barred = barred with
        {
            Spec = barred.Spec with { Quotas = [new("group", 1, new Dictionary<string, int> { ["g0"] = 0 })] },
        };
        var sample = Sample.OfScores([1e9, 1e9, 1e9, 1, 2], barred);

        Assert.Equal([3, 4], Summarize(sample, sample.Parameters(algorithm, 1, 0.5, 0)).Rows.Order());
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Feed_NothingOfValue_PicksNothing(Algorithm algorithm)
    {
        var sample = Sample.OfScores(new double[50], Sample.OneEach(3));

        var coreset = Summarize(sample, sample.Parameters(algorithm, 2, 0.5, 0));

        Assert.Empty(coreset.Solutions.SelectMany(rows => rows));
        Assert.Empty(coreset.Buckets);
    }

    [Fact]
    public void Feed_GainJustAboveTheFloor_GetsABucket()
    {
        // τ_min = 100 / 3 / 2 = 16.7, and the next threshold up is 17.1.
        var sample = Sample.OfScores([100, 100, 16.9, 16.5], Sample.OneEach(2));

        Assert.Equal([0, 1, 2], Summarize(sample, sample.Parameters(Algorithm.Streaming, 1, 0.5, 0)).Rows.Order());
    }

    [Theory]
    [InlineData(Algorithm.Streaming, new[] { 9, 4, 4.1, 4.2, 4.3 }, new[] { 0, 0.25, 0.25, 0.25, 0.25 })]
    [InlineData(Algorithm.Exchange, new double[] { 1, 2, 4, 4 }, new[] { 0.5, 0.25, 0.125, 0.125 })]
    public void Draw_FromFourRows_HasTheStatedChances(Algorithm algorithm, double[] scores, double[] chances)
    {
        const int Seeds = 4000;
        var sample = Sample.OfScores(scores, Sample.OneEach(1));

        var drawn = Enumerable
            .Range(0, Seeds)
            .ToLookup(seed => Summarize(sample, sample.Parameters(algorithm, 1, 0.25, seed)).Solutions[0][0]);

        Assert.All(sample.Block.AllRows(), row => Assert.Equal(chances[row], drawn[row].Count() / (double)Seeds, 0.03));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Renumber_DroppingRows_ForgetsThemAndGoesOn(Algorithm algorithm)
    {
        var sample = Sample.Random("coverage", "slots", 200, 4, 3);
        var (summarizer, matroid) = (
            StreamSummarizers.Create(sample.Parameters(algorithm, 2, 0.5, 0)),
            sample.Matroid.Over(sample.Block)
        );
        summarizer.Feed(sample.Oracle, matroid, 0, 100);
        var dropped = summarizer.Coreset.Rows.Where((_, i) => i % 2 == 0).ToHashSet();

        summarizer.Renumber(row => dropped.Contains(row) ? -1 : row);
        summarizer.Feed(sample.Oracle, matroid, 100, 200);

        Assert.Empty(summarizer.Coreset.Rows.Intersect(dropped));
        Assert.Equal(algorithm == Algorithm.Cascade, summarizer.Coreset.Broken.Contains(true));
        Assert.All(summarizer.Coreset.Solutions, rows => Assert.True(rows.Length == 4 && sample.Allows(rows)));
    }

    [Fact]
    public void Fallbacks_CascadeWhoseRowsWereErased_RepairsAsIfTheyWereExcluded()
    {
        var sample = Sample.OfScores([9, 8, 7, 6, 5, 4], Sample.OneEach(2));
        var parameters = sample.Parameters(Algorithm.Cascade, 2, 0.5, 0);
        var (coreset, survivors) = (Summarize(sample, parameters), sample.Instance(deleted: [0, 3]));

        var excluded = StreamSummarizers.Fallbacks(parameters, coreset, survivors).Single();
        var erased = StreamSummarizers
            .Fallbacks(parameters, coreset.Renumber(row => row is 0 or 3 ? -1 : row), survivors)
            .Single();

        Assert.Equal([4, 1], excluded);
        Assert.Equal(excluded, erased);
    }

    [Fact]
    public void Fallbacks_Exchange_ReplaysTheSurvivingBuffer()
    {
        var sample = Sample.OfScores([3, 1, 2, 50, 1.5], Sample.OneEach(2));
        var coreset = new Coreset(
            [
                [0, 1],
            ],
            [
                [3, 1],
            ],
            [2, 3, 4],
            []
        );

        var replayed = StreamSummarizers.Fallbacks(
            sample.Parameters(Algorithm.Exchange, 2, 0.5, 0),
            coreset,
            sample.Instance(deleted: [3])
        );

        Assert.Equal([0, 2], replayed.Single());
    }

    /// <summary>
    /// Feeds the rows in blocks that each begin with the rows held, and goes through a checkpoint between them.
    /// </summary>
    internal static Coreset Summarize(Sample sample, Parameters parameters, int blockRows = int.MaxValue)
    {
        var summarizer = StreamSummarizers.Create(parameters);
        for (var first = 0; first < sample.Block.Count; first += blockRows)
        {
            int[] held = [.. summarizer.Coreset.Rows.Reverse()];
            int[] rows = [.. held, .. sample.Block.AllRows().Skip(first).Take(blockRows)];
            var (block, checkpoint) = (sample.Block.Take(rows), new ByteWriter());
            summarizer.Renumber(row => Array.IndexOf(rows, row));
            summarizer.Feed(sample.Objective.Over(block), sample.Matroid.Over(block), held.Length, rows.Length);
            summarizer.Renumber(row => rows[row]);
            summarizer.Write(checkpoint);
            summarizer = StreamSummarizers.Read(parameters, new(checkpoint.Written));
        }

        return summarizer.Coreset;
    }

    private static string Text(Coreset coreset) => JsonSerializer.Serialize(coreset);
}
