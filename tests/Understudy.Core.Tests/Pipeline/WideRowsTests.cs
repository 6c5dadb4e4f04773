using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

/// <summary>Rows of 32 numbers or more, which Phase I screens in 16 bits where the processor allows.</summary>
public class WideRowsTests
{
    private static readonly Recipe Recipe = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 8 },
        Deletions = 5,
        Seed = 3,
    };

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.1)]
    [InlineData(0.01)]
    public void CostFloor_HoweverTightTheClusters_IsSoundAndClose(double spread)
    {
        var rows = Data.Block(Data.Clusters(1200, 64, 8, spread, 1));
        var summary = Data.Summarize(rows, Recipe);
        string[] gone = [.. summary.Select().Items.Take(3).Select(pick => pick.Id)];

        var fromData = Engine.SelectAll([rows], Recipe, new() { Exclude = gone }, default);

        Assert.InRange(summary.Select(gone).CostFloor!.Value / fromData.Cost!.Value, 0.85, 1);
    }

    [Fact]
    public void AtLeast_WhereAllRowsAreEqual_IsOne()
    {
        var rows = Data.Block(Data.Clusters(1000, 32, 1, 0, 1));

        Assert.Equal(1, Data.Summarize(rows, Recipe).Select().AtLeast);
    }

    [Fact]
    public void Summary_WithSomeDemandsOfZero_DoesNotDependOnTheShards()
    {
        var demands = NumberColumn.Of([.. Enumerable.Range(0, 1500).Select(row => (double)(row % 5))], 1);
        var rows = Data.Block(Data.Clusters(1500, 40, 11, 0.4, 2), demands);
        var recipe = Recipe with { Objective = Data.Euclidean.With(CommonOptions.Demand, "people") };
        var workspace = new BytesWorkspace(BytesWorkspace.Cut(rows, 7, new(1)));
        var shape = new BuildShape(Window: 3, RowsPerTask: 200, LeastCandidates: 4);

        var sharded = workspace.RunToTheEnd(Build.Start(workspace, recipe, null, shape));

        Assert.Equal(Data.Summarize(rows, recipe).ToBytes().ToArray(), sharded.ToBytes().ToArray());
    }

    [Fact]
    public void Screening_OnPartsOfThePicks_TellsWhichPickARowReplaces()
    {
        var rows = Data.Block(Data.Clusters(600, 40, 4, 0.4, 3));
        int[] picks = [0, 1, 2, 3];
        int[][] withoutOne = Array.ConvertAll(picks, missing => picks.Where(pick => pick != missing).ToArray());
        var objective = Engine.Fit([rows], Recipe).Model.Objective;

        var gains = objective.Screening(new(rows, withoutOne) { Picks = picks })(rows, rows.AllRows());

        Assert.All(rows.AllRows(), row => Assert.Equal(row % 4, picks.MaxBy(missing => gains[missing][row])));
    }

    [Fact]
    public void Picture_OfALargeReference_ShowsEveryCluster()
    {
        var rows = Data.Block(Data.Clusters(9000, 2, 6, 0.001, 4));
        var picture = Data.Summarize(rows, Recipe with { Reference = 9000, Rehearse = false }).Picture();
        var numbers = rows.Numbering();

        var marksOfEach = picture.Reference.CountBy(mark => numbers[mark.Key] % 6).Select(cluster => cluster.Value);

        Assert.Equal(6, marksOfEach.Count(marks => marks > picture.Reference.Length / 8));
    }
}
