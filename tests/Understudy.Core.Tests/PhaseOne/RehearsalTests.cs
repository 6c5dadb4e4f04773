using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.PhaseOne;
using Understudy.Rows;

namespace Understudy.Core.Tests.PhaseOne;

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
}
