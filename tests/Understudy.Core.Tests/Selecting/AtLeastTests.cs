using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Selecting;

namespace Understudy.Core.Tests.Selecting;

public class AtLeastTests
{
    public static TheoryData<string> Objectives => [.. Sample.MonotoneKinds, "link-cut", "cosine-cut"];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void AtLeast_UnderAnyExclusionsAndErasures_NeverOverstates(string objective)
    {
        var (informative, wanting) = (0, 0);
        for (var seed = 0; seed < 48; seed++)
        {
            var random = new Random(seed);
            var sample = Sample.Random(
                objective,
                RandomConstraint.Kinds[seed % 4],
                random.Next(9, 17),
                random.Next(1, 5),
                seed
            );
            var recipe = sample.Recipe with
            {
                Objective = sample.Recipe.Objective!.With(GraphCut.Redundancy, 0.5),
                Algorithm = (Algorithm)(seed / 4 % 4),
                Deletions = random.Next(2),
                Rehearse = seed % 3 == 0,
                Reference = random.Next(3, 20),
                Epsilon = 0.9,
                Seed = seed,
            };
            var (summary, erased, sets) = (Data.Summarize(sample.Block, recipe), new HashSet<int>(), sample.AllSets());
            for (var step = 0; step < 4; step++)
            {
                HashSet<int> gone =
                [
                    .. erased,
                    .. summary.Select().Numbers().Where(_ => random.Next(3) < step),
                    .. sample.Block.AllRows().Where(_ => random.Next(9) < step),
                ];
                var f = new PlainObjective(
                    recipe.Objective!,
                    WithoutLinksTo(erased, sample.Block, recipe),
                    summary.Contents.Problem.Fit
                );
                var best = Without(sets, gone).Max(f.Value);

                var (answer, _, bounds, _) = Proved.By(summary.Source, new() { Exclude = gone.Ids() });

                Assert.Equal(f.Value(answer.Numbers()), answer.Value, 1e-9 * (1 + best));
                Assert.True(
                    bounds.MostValue * (1 + 1e-12) >= best,
                    $"seed {seed}: the bound {bounds.MostValue} is below {best}"
                );
                Assert.InRange(answer.AtLeast!.Value * best, 0, Math.Max(0, answer.Value) + (1e-9 * best));
                informative += answer.AtLeast > 0.6 ? 1 : 0;
                wanting += answer.Value < 0.9 * best ? 1 : 0;
                erased.UnionWith([.. answer.Numbers().Take(seed % 2), random.Next(sample.Block.Count)]);
                summary = summary.Erase(erased.Ids());
            }
        }

        Assert.True(
            informative >= 50 && wanting >= 5,
            $"{informative} bounds above 0.6, {wanting} answers well short of the best"
        );
    }

    [Fact]
    public void AtLeast_WhenTheBestSurvivorsAreNotEvenInThePool_StillCountsThem()
    {
        var sample = Sample.OfScores([.. Enumerable.Range(0, 5000).Select(row => 1e6 - row)], Sample.OneEach(3));
        var summary = Data.Summarize(sample.Block, sample.Recipe with { Deletions = 2, Rehearse = false, Seed = 1 });
        var last = summary.Ids.MaxBy(int.Parse)!;

        var answer = summary.Select([.. Enumerable.Range(0, 400).Ids().Union(summary.Ids).Where(id => id != last)]);

        Assert.Equal([last], answer.Ids());
        Assert.InRange(answer.AtLeast!.Value, 0.3, answer.Value / (3 * (1e6 - 405)));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void AtLeast_WithoutASummary_NeverOverstates(string objective)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var sample = Sample.Random(objective, RandomConstraint.Kinds[seed % 4], 14, 4, seed);

            var recipe = sample.Recipe with
            {
                Seed = seed,
                Polish = seed / 4 % 2,
                PlanLimits = new() { Cycles = seed < 10 ? 4e9 : 1e3 },
            };
            var problem = Engine.Fit([sample.Block], recipe);
            var f = new PlainObjective(recipe.Objective!, sample.Block, problem.Fit);

            var (answer, _, bounds, _) = Proved.By(AllRowsSource.Of(problem, sample.Block), new() { Exclude = ["3"] });

            var best = Without(sample.AllSets(), [3]).Max(f.Value);
            Assert.Equal(f.Value(answer.Numbers()), answer.Value, 1e-9 * (1 + best));
            Assert.Equal(sample.IsMonotone, answer.AtLeast is not null);
            Assert.False(
                bounds.MostValue * (1 + 1e-12) < best,
                $"seed {seed}: the bound {bounds.MostValue} is below {best}"
            );
        }
    }

    private static IEnumerable<int[]> Without((int[] Rows, double Value)[] sets, HashSet<int> gone) =>
        sets.Select(set => set.Rows).Where(rows => !gone.Overlaps(rows));

    private static RowBlock WithoutLinksTo(HashSet<int> erased, RowBlock block, Recipe recipe) =>
        recipe.Inputs[0].Kind == InputKind.Links
            ? block.WithInputs([
                block.Sets(0).Without(erased.Select(row => block.Keys[row]).Contains),
                .. block.Inputs[1..],
            ])
            : block;
}
