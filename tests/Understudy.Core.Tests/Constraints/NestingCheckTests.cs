using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using static Understudy.Core.Tests.Constraints.RandomConstraint;

namespace Understudy.Core.Tests.Constraints;

public class NestingCheckTests
{
    [Fact]
    public void Merge_OfAnyShards_RefusesExactlyTheGroupsThatCross()
    {
        const int Rows = 6;
        var outcomes = new HashSet<bool>();
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            int[][] columns =
            [
                .. Enumerable.Range(0, random.Next(2, 4)).Select(_ => random.GetItems([0, 1, 2, 3, 4], Rows)),
            ];
            var (spec, block) = (
                Quotas(["a", "b", "c"], columns.Length),
                Block(Rows, [Groups(new int[Rows]), .. columns.Select(Groups)])
            );
            var groups = columns
                .SelectMany(column => block.AllRows().GroupBy(row => column[row]).Select(group => group.ToHashSet()))
                .ToList();
            var cross = groups.Any(one =>
                groups.Any(other => one.Overlaps(other) && !one.IsSubsetOf(other) && !other.IsSubsetOf(one))
            );

            var shards = block
                .AllRows()
                .Chunk(random.Next(1, Rows + 1))
                .Select(rows => Stored(NestingCheck.Of(spec, 1, block.Take(rows))));

            Assert.Equal(cross, Record.Exception(() => NestingCheck.Merge(spec, shards)) is InvalidInputException);
            outcomes.Add(cross);
        }

        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void Of_CrossingQuotas_NamesRowsThatShowWhy()
    {
        var block = Block(4, Groups([5, 1, 1, 2]), Groups([9, 7, 8, 7]));

        var refusal = Assert.Throws<InvalidInputException>(() =>
            NestingCheck.Of(Quotas(["city", "state"], 2), 0, block)
        );

        Assert.Contains("Rows '1' and '2' have the same 'city' but differ in 'state'", refusal.Message);
        Assert.Contains("rows '1' and '3' have the same 'state' but differ in 'city'", refusal.Message);
        Assert.DoesNotContain("'1'", refusal.WithoutData);
    }

    private static ConstraintSpec Quotas(string[] columns, int count) =>
        new()
        {
            Quotas = [.. columns.Take(count).Select(column => new QuotaSpec(column, 1, new Dictionary<string, int>()))],
        };

    private static NestingCheck Stored(NestingCheck check)
    {
        var writer = new ByteWriter();
        check.Write(writer);
        return NestingCheck.Read(new(writer.Written));
    }
}
