using Understudy.Core.Tests.Building;
using Understudy.Core.Tests.Matroids;
using Understudy.Evaluation;
using Understudy.Rows;

namespace Understudy.Core.Tests.Rehearsal;

public class RehearsalTests
{
    private static readonly RowBlock Rows = Data.Block(
        Data.Clusters(6000, 2, 15, 0.25, 3),
        RandomConstraint.Groups(Enumerable.Range(0, 6000).Select(row => row % 15))
    );

    private static readonly Recipe Recipe = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 8, Quotas = [new("group", 1, new Dictionary<string, int>())] },
        Deletions = 20,
        Reference = 1024,
        Seed = 11,
    };

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Streaming)]
    public void Rehearsal_OnlyAddsToThePapersSummary(Algorithm algorithm)
    {
        var paper = Data.Summarize(Rows, Recipe with { Algorithm = algorithm, Rehearse = false });
        var rehearsed = Data.Summarize(Rows, Recipe with { Algorithm = algorithm });
        static IEnumerable<string> Kept(Summary summary) =>
            summary.Contents.Coreset.Rows.Select(summary.Contents.Rows.Id);

        Assert.Equal(Kept(paper), Kept(rehearsed));
        Assert.Equal(Kept(paper).Order(), paper.Ids.Order());
        Assert.True(rehearsed.Ids.Count > paper.Ids.Count);
    }

    [Fact]
    public void Evaluate_WhenShownRowsAreDeleted_FindsOnlyTheRehearsedSummaryAsGoodAsRecomputing()
    {
        var report = Evaluator.Run(
            [Rows],
            Recipe,
            [Algorithm.Centralized],
            seeds: 2,
            withCurve: true,
            (_, _) => { },
            default
        );
        Outcome Of(string name, bool rehearsed = false) =>
            report.Outcomes.Single(outcome => (outcome.Name, outcome.Rehearsed) == (name, rehearsed));
        var ours = Of("centralized", rehearsed: true);

        Assert.Equal(Pattern.All.Length, ours.Ratios.Length);
        Assert.All(ours.Ratios, ratio => Assert.InRange(ratio.Worst, 0.97, 1.03));
        Assert.InRange(ours.Rows, 1, 8 * (8 + 20));
        Assert.Equal(ours.Rows, Of(Contenders.RandomSample).Rows);
        Assert.True(Of("centralized").Ratios.Min(ratio => ratio.Worst) < 0.95);
        Assert.Equal((1, 0), (Of(Contenders.GreedyPicks).Curve[0], Of(Contenders.GreedyPicks).Curve[^1]));
    }
}
