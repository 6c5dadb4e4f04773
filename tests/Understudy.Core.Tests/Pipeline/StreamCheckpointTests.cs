using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

public class StreamCheckpointTests
{
    private static readonly Recipe Features = new()
    {
        Objective = new("feature-based") { Columns = ["x"] },
        Constraint = new() { Size = 5 },
        Deletions = 3,
        Seed = 1,
    };

    [Theory]
    [InlineData(Algorithm.Streaming)]
    [InlineData(Algorithm.Exchange)]
    [InlineData(Algorithm.Cascade)]
    public void Resume_WithOnlyTheNewShards_KeepsWhatOneRunKeeps(Algorithm algorithm)
    {
        var rows = Data.Block(
            NumberColumn.Of([.. Enumerable.Range(0, 2400).Select(i => i % 7 * Math.Pow(1.01, i))], 4)
        );
        var recipe = Features with { Algorithm = algorithm, Rehearse = false };
        var first = new BytesWorkspace([rows.Where(row => row < 250)]).BuildWithRetries(recipe, new());

        var resumed = new BytesWorkspace([rows.Where(row => row >= 250)])
            .BuildWithRetries(recipe, new(), first.Checkpoint)
            .Summary;

        Assert.Equal(Data.Summarize(rows, recipe).Ids, resumed.Ids);
        Assert.NotEqual(first.Summary.Ids, resumed.Ids);
        Assert.Equal(600, resumed.Rows);
    }

    [Fact]
    public void Feed_OfALongStream_HoldsABoundedPool()
    {
        var rows = Data.Block(Data.Clusters(120_000, 2, 9, 2, 3));
        var start = StreamCheckpoint.Start(
            Engine.Fit([rows], Features with { Algorithm = Algorithm.Streaming }),
            rows,
            default
        );

        var end = start.Feed(BytesWorkspace.Cut(rows, 12, new(1)), default);

        Assert.Equal(120_000, end.Rows);
        Assert.InRange(end.Held.Count + end.Shortlist.Rows.Count, 1, 7000);
    }

    [Fact]
    public void SummarizeStream_WhenALaterRowRepeatsAnId_ServesTheLaterRow()
    {
        var rows = Data.Block(NumberColumn.Of([1000, .. Enumerable.Range(1, 20_000).Select(row => row % 100.0)], 1));
        var again = Data.Block(NumberColumn.Of([0], 1));
        var recipe = Features with
        {
            Objective = new ObjectiveSpec("score") { Column = "x" },
            Algorithm = Algorithm.Streaming,
        };
        var warnings = new List<string>();

        var answer = Engine
            .SummarizeStream(() => [rows, again], canReopen: false, recipe, warnings.Add, null, default)
            .Select();

        Assert.Equal(5 * 99, answer.Value);
        Assert.Contains("more than once", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void SummarizeStream_ThatCannotBeReadTwice_WarnsAndScalesToAllRows()
    {
        var rows = Data.Block(Data.Clusters(20_000, 2, 5, 0.1, 4));
        var (recipe, warnings) = (
            Features with
            {
                Objective = Data.Euclidean,
                Algorithm = Algorithm.Streaming,
            },
            new List<string>()
        );

        var once = Engine.SummarizeStream(
            () => BytesWorkspace.Cut(rows, 9, new(1)),
            canReopen: false,
            recipe,
            warnings.Add,
            null,
            default
        );
        var twice = Engine.SummarizeStream(
            () => BytesWorkspace.Cut(rows, 3, new(2)),
            canReopen: true,
            recipe,
            warnings.Add,
            null,
            default
        );

        Assert.Contains("first 4,096 rows", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.InRange(once.Select().Value / twice.Select().Value, 0.95, 1.05);
        Assert.Equal(Data.Summarize(rows, recipe).Version, twice.Version);
    }
}
