using Understudy.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Pipeline;
using Understudy.Rows;

namespace Understudy.Core.Tests.Constraints;

/// <summary>Answers under every combination of rules, against all sets of a few rows.</summary>
public class RulesByBruteForceTests
{
    private const int Seeds = 8;

    public static TheoryData<string> Combinations => [.. RandomRules.Combinations];

    [Theory]
    [MemberData(nameof(Combinations))]
    public void Answers_FromDataAndFromSummaries_KeepWhatCanBeKeptAndTellTheRest(string kinds)
    {
        var answered = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random((100 * Array.IndexOf([.. RandomRules.Combinations], kinds)) + seed);
            var world = new World(kinds, seed, random);
            Summary summary;
            try
            {
                summary = Summary.FromBytes(Data.Summarize(world.Rows, world.Recipe).ToBytes());
            }
            catch (InvalidInputException)
            {
                Assert.DoesNotContain(world.Sets, set =>
                    set.Rows.Length > 0 && set.Shortfall == 0 && world.Admits(set.Rows, [])
                );
                continue;
            }

            answered++;
            Assert.True(
                world.Rules.Spec.Quotas.Count > 1
                    || world.Sets.Any(set => set.Shortfall == 0 && world.Admits(set.Rows, [])),
                $"seed {seed}"
            );
            HashSet<int> gone = [];
            for (var step = 0; step < 3; step++)
            {
                var fromSummary = summary.Select(gone.Ids());
                var atHand = summary.Ids.Select(int.Parse).ToHashSet();
                var isExact = gone.Count <= world.Recipe.Deletions && world.Rules.Spec.Quotas.Count == 1;
                world.Check(fromSummary, gone, row => isExact || atHand.Contains(row));
                world.Check(
                    Engine.SelectAll([world.Rows], world.Recipe, new() { Exclude = gone.Ids() }, default),
                    gone,
                    _ => true
                );
                gone.UnionWith(fromSummary.Numbers().OrderBy(_ => random.Next()).Take(1 + step));
            }
        }

        Assert.InRange(answered, 1, Seeds);
    }

    [Theory]
    [InlineData("min")]
    [InlineData("named")]
    [InlineData("share")]
    public void OneColumn_IsAMatroidWhoseBasesMeetTheMinimums(string kind)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var world = new World(kind, seed, new(seed));
            if (world.Sets.Where(set => set.Shortfall == 0).Select(set => set.Rows).ToArray() is not [_, ..] allowed)
            {
                continue;
            }

            var constraint = Engine
                .Fit([world.Rows], world.Recipe with { Constraint = world.Rules.Spec })
                .Model.Constraint.Over(world.Rows);
            var matroid = Assert.IsAssignableFrom<Matroid>(constraint);
            bool IsIndependent(int[] rows) => allowed.Any(whole => !rows.Except(whole).Any());
            foreach (var (rows, _, _) in world.Sets.Where((_, at) => at % 7 == 0))
            {
                Assert.Equal(IsIndependent(rows), matroid.Fill(rows).Length == rows.Length);
                var set = matroid.Start(matroid.Fill(rows));
                foreach (var row in world.Rows.AllRows().Except(set.Rows).Where(row => !set.CanAdd(row)).Take(2))
                {
                    var circuit = set.Rows.Where(member => IsIndependent([row, .. set.Rows.Except([member])]));
                    Assert.Equal(circuit.Order(), set.Circuit(row).Order());
                }
            }
        }
    }

    private sealed class World
    {
        private readonly string name;
        private readonly int[] kept;
        private readonly int[] barred;

        public World(string kinds, int seed, Random random)
        {
            var rows = random.Next(9, 12);
            var (objective, inputs) = Sample.RandomObjective(Sample.Kinds[seed % Sample.Kinds.Length], rows, random);
            name = $"{kinds}, seed {seed}";
            Rules = new(kinds, rows, random.Next(3, 6), random);
            Rows = RandomConstraint
                .Block(rows, [.. inputs, .. Rules.Inputs])
                .WithFields([.. Rules.Fields, new("row", Texts.Of(Enumerable.Range(0, rows).Ids()))]);
            kept = random.Next(3) == 0 ? [random.Next(rows)] : [];
            barred = random.Next(3) == 0 ? [0, 1] : [];
            Recipe = new()
            {
                Objective = objective,
                Constraint = Rules.Spec with
                {
                    Keep = kept.Ids(),
                    Where = barred.Length == 0 ? [] : [Filter.Between("row", 2, null).Condition],
                },
                Solver = random.Next(4) == 0 ? Solver.Greedy : null,
                Deletions = random.Next(3),
                Rehearse = random.Next(2) == 0,
                Epsilon = 0.4,
                Seed = seed,
            };
            var f = Engine.Fit([Rows], Recipe with { Constraint = new() }).Model.Objective.Over(Rows);
            List<int[]> sets =
            [
                [],
            ];
            foreach (var row in Rows.AllRows())
            {
                sets.AddRange([.. sets.Select(set => (int[])[.. set, row]).Where(Rules.IsWithinLimits)]);
            }

            Sets = [.. sets.Select(set => (set, Rules.Shortfall(set), f.Start(set).Value))];
        }

        public RandomRules Rules { get; }

        public RowBlock Rows { get; }

        public Recipe Recipe { get; }

        /// <summary>All that break no maximum and not the budget.</summary>
        public (int[] Rows, int Shortfall, double Value)[] Sets { get; }

        /// <summary>Whether a set has the kept rows that are left, and no other that the filter bars.</summary>
        public bool Admits(int[] set, HashSet<int> gone) =>
            !gone.Overlaps(set) && !kept.Except(gone).Except(set).Any() && !set.Except(kept).Intersect(barred).Any();

        /// <param name="mustFind">The rows among which the answer must find the least shortfall.</param>
        public void Check(Answer answer, HashSet<int> gone, Func<int, bool> mustFind)
        {
            var picks = answer.Numbers();
            var left = Array.FindAll(Sets, set => Admits(set.Rows, gone));
            Assert.True(Rules.IsWithinLimits(picks) && Admits(picks, gone), name);
            Assert.Equal(
                Rules.Unmet(picks).Order(),
                answer.Unmet.Select(unmet => (unmet.Column, unmet.Group, unmet.Minimum, unmet.Picked)).Order()
            );
            var least = left.Where(set => set.Rows.All(mustFind)).Min(set => set.Shortfall);
            Assert.True(
                Rules.Shortfall(picks) <= least,
                $"{name}: {Rules.Shortfall(picks)} short, and {least} is possible"
            );

            var isBounded = Recipe.Objective!.IsMonotone && answer.Unmet.Count == 0;
            Assert.Equal(isBounded, answer.AtLeast is not null);
            if (isBounded)
            {
                var best = left.Where(set => set.Shortfall == 0).Max(set => set.Value);
                Assert.True(
                    answer.AtLeast * best <= answer.Value + (1e-5 * best),
                    $"{name}: {answer.AtLeast} of {best}"
                );
            }

            if (answer.Version is not null && (Rules.Spec.HasMinimums || Rules.Spec.Budget is not null))
            {
                var isProven = isBounded && kept.Length == 0 && Rules.Spec is { Quotas.Count: 1, Budget: null };
                Assert.Equal(isProven, answer.GuaranteeFactor is not null);
            }
        }
    }
}
