using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using static Understudy.Core.Tests.Constraints.RandomConstraint;

namespace Understudy.Core.Tests.Constraints;

public class MatroidTests
{
    public static TheoryData<string> AllKinds => [.. Kinds, "own"];

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void CanAddAndCircuit_AfterAnyChanges_MatchTheDefinition(string kind)
    {
        const int Rows = 14;
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var (matroid, allows) = Make(kind, Rows, random);
            var (set, members) = (matroid.Start(), new List<int>());
            for (var change = 0; change < 40; change++)
            {
                var row = random.Next(Rows);
                if (members.Remove(row))
                {
                    set.Remove(row);
                }
                else if (allows([.. members, row]))
                {
                    set.Add(row);
                    members.Add(row);
                }

                Assert.Equal(members, set.Rows);
                foreach (var other in Enumerable.Range(0, Rows).Except(members))
                {
                    Assert.Equal(allows([.. members, other]), set.CanAdd(other));
                    if (!set.CanAdd(other))
                    {
                        var circuit = members.Where(member => allows([.. members.Except([member]), other]));
                        Assert.Equal(circuit.Order(), set.Circuit(other).Order());
                    }
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void IndependentSets_AreClosedDownwardAndCanBeAugmented(string kind)
    {
        const int Rows = 7;
        for (var seed = 0; seed < 25; seed++)
        {
            var matroid = Make(kind, Rows, new(seed)).Matroid;
            var bits = Enumerable.Range(0, Rows).ToArray();
            var sets = Enumerable
                .Range(0, 1 << Rows)
                .Where(set => matroid.Basis(bits.Where(bit => Has(set, bit))).Length == int.PopCount(set))
                .ToHashSet();

            Assert.Contains(0, sets);
            Assert.True(sets.All(set => bits.All(bit => sets.Contains(set & ~(1 << bit)))));
            Assert.True(
                sets.All(small =>
                    sets.Where(large => int.PopCount(large) > int.PopCount(small))
                        .All(large => bits.Any(bit => Has(large & ~small, bit) && sets.Contains(small | (1 << bit))))
                )
            );
        }

        static bool Has(int set, int bit) => ((set >> bit) & 1) == 1;
    }

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void Kind_IsSharedOnlyByRowsThatCanStandInForEachOther(string kind)
    {
        const int Rows = 30;
        var random = new Random(1);
        var (matroid, allows) = Make(kind, Rows, random);
        for (var trial = 0; trial < 300; trial++)
        {
            var basis = matroid.Basis(random.GetItems([.. Enumerable.Range(0, Rows)], Rows).Distinct());
            var alike = Enumerable
                .Range(0, Rows)
                .Except(basis)
                .Where(row => matroid.Kind(row) == matroid.Kind(basis[0]));
            Assert.All(alike, row => Assert.True(allows([row, .. basis[1..]])));
        }
    }

    [Theory]
    [InlineData("slots")]
    [InlineData("forest")]
    public void Circuit_ThroughTenThousandRows_NeedsNoDeepStack(string kind)
    {
        // Row i joins i and i + 1, and the last two rows join the ends. As slots, the first of these shifts every other
        // row along.
        const int Chain = Limits.Size - 2;
        int[][] ends = [.. Enumerable.Range(0, Chain).Select(row => new[] { row, row + 1 }), [0, Chain], [0, Chain]];
        var (spec, block) =
            kind == "slots"
                ? (new ConstraintSpec { Slots = new("labels", "|", 1) }, Block(ends.Length, Labels(ends)))
                : (
                    new() { Forest = new("from", "to") },
                    Block(ends.Length, Groups(ends.Select(end => end[0])), Groups(ends.Select(end => end[1])))
                );
        var matroid = (Matroid)ConstraintTypes.Create(spec, 0).Over(block);

        var basis = matroid.Basis(block.AllRows());

        Assert.Equal(kind == "slots" ? Chain + 1 : Chain, basis.Length);
        Assert.Equal(basis, matroid.Start(basis).Circuit(Chain + 1).Order());
    }

    private static (Matroid Matroid, Func<IReadOnlyList<int>, bool> Allows) Make(string kind, int rows, Random random)
    {
        var constraint = Of(kind == "own" ? "forest" : kind, rows, random.Next(1, 9), random);
        var own = new CallerMatroid(constraint.Definition, Limits.Size, new(Block(rows).Numbering()), new());
        return (kind == "own" ? own.Over(Block(rows)) : constraint.Over(rows), constraint.Definition);
    }
}
