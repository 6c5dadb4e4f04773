using Understudy.Core.Tests.Pipeline;
using Understudy.Rows;

namespace Understudy.Core.Tests.Selecting;

public class RepresentsTests
{
    /// <summary>On a grid many rows lie equally near to two picks, and go to the one that is listed first.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Represents_AfterEachDeletion_IsThatOfThePicksInTheirOrder(double jitter)
    {
        var random = new Random(1);
        var places = Enumerable.Range(0, 256).SelectMany(row => (double[])[row / 16, row % 16]);
        var rows = Data.Block(NumberColumn.Of([.. places.Select(place => place + (jitter * random.NextDouble()))], 2));
        var recipe = new Recipe
        {
            Objective = Data.Euclidean,
            Constraint = new() { Size = 9 },
            Deletions = 9,
            Seed = 1,
        };
        var summary = Data.Summarize(rows, recipe);
        var plain = PlainFacility.Of(recipe.Objective, rows);

        foreach (var gone in summary.Select().Items)
        {
            var answer = summary.Select([gone.Id]);

            var picks = answer.Numbers();
            var served = rows.AllRows().ToLookup(row => picks.MinBy(pick => plain.Distance(row, pick)));
            Assert.Equal(
                picks.Select(pick => (double?)served[pick].Count()),
                answer.Items.Select(pick => pick.Represents)
            );
        }
    }
}
