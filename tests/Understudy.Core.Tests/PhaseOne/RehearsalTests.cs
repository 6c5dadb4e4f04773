using Understudy.Constraints;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Selecting;
using Understudy.PhaseOne;
using Understudy.Pipeline;
using Understudy.Rows;
using Understudy.Solvers;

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

    [Fact]
    public void Relocation_OfPicksOnALine_NamesWhoTakesOverAndWhereAFreedPickGoes()
    {
        // Each place has one row more than its number, and the last has no pick.
        double[] places = [0, 10, 100, 130];
        var rows = Data.Block(
            NumberColumn.Of([.. places.SelectMany((place, at) => Enumerable.Repeat(place, at + 1))], 1)
        );
        var pool = Instance.Of(Engine.Fit([rows], Recipe with { Constraint = new() { Size = 3 } }), rows).Measured;

        var relocation = Relocation.Of(pool, picks: [0, 1, 3], new SizeMatroid(4));

        Assert.Equal([1, 0, 1], relocation.Successors.Select(successor => successor.Slot));
        Assert.Equal([6], relocation.Rows);
        Assert.Equal(4 * 30 * 30, relocation.Gain, 0.1);
    }

    [Fact]
    public void Rehearsal_OfFacilityLocation_HoldsTheRowThatAFreedPickWouldMoveTo()
    {
        var rows = Data.Block(Data.Clusters(1500, 2, 1, 1, 1));
        var plain = PlainFacility.Of(Data.Euclidean, rows);

        var summary = Data.Summarize(rows, Recipe with { Constraint = new() { Size = 8 }, Reference = null });

        var picks = summary.Select().Numbers();
        double LeastWithOneOf(IEnumerable<int> some) => some.Min(row => plain.Cost([.. picks, row]));
        Assert.Equal(LeastWithOneOf(rows.AllRows()), LeastWithOneOf(summary.Ids.Select(int.Parse)), 1e-9);
    }
}
