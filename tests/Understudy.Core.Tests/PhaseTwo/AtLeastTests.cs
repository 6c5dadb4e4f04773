using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.PhaseTwo;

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
                var f = summary.Contents.Problem.Model.Objective.Over(WithoutLinksTo(erased, sample.Block, recipe));
                var best = sets.Where(set => !gone.Overlaps(set.Rows)).Max(set => f.Start(set.Rows).Value);

                var answer = summary.Select(gone.Ids());

                Assert.Equal(f.Start(answer.Numbers()).Value, answer.Value, 1e-5 * (1 + best));
                Assert.True(
                    answer.AtLeast * best <= Math.Max(0, answer.Value) + (1e-5 * best),
                    $"seed {seed}: {answer.AtLeast} of {best} is more than {answer.Value}"
                );
                (informative, wanting) = (
                    informative + (answer.AtLeast > 0.6 ? 1 : 0),
                    wanting + (answer.Value < 0.9 * best ? 1 : 0)
                );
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

            var answer = Engine.SelectAll([sample.Block], sample.Recipe, new() { Exclude = ["3"] }, default);

            Assert.Equal(sample.IsMonotone, answer.AtLeast is not null);
            Assert.True(
                (answer.AtLeast ?? 0) * sample.AllSets().First(set => !set.Rows.Contains(3)).Value
                    <= answer.Value * (1 + 1e-5)
            );
        }
    }

    private static RowBlock WithoutLinksTo(HashSet<int> erased, RowBlock block, Recipe recipe) =>
        recipe.Inputs[0].Kind == InputKind.Links
            ? block.WithInputs([
                block.Sets(0).Without(erased.Select(row => block.Keys[row]).Contains),
                .. block.Inputs[1..],
            ])
            : block;
}
