using Understudy.Core.Tests.Pipeline;
using static Understudy.Core.Tests.Library.Catalogue;

namespace Understudy.Core.Tests.Library;

/// <summary>Answers for a program's own objective and matroid.</summary>
public class OwnObjectiveTests
{
    [Theory]
    [MemberData(nameof(Algorithms), MemberType = typeof(Catalogue))]
    public void Summarize_OneProblemStatedInEachWay_GivesTheSameAnswer(Algorithm algorithm)
    {
        var options = new SummaryOptions
        {
            Algorithm = algorithm,
            Deletions = 3,
            Rehearse = false,
            Seed = 1,
        };
        Objective[] objectives =
        [
            Objective.FromFunction(Served, true),
            Objective.FromIncremental(() => new Serving(), true),
            Matrix(),
        ];
        Constraint[] constraints =
        [
            Constraint.Quotas(Groups, 1, size: 5),
            Constraint.FromTest(OneOfEachGroup, size: 5),
        ];

        var summaries = objectives
            .SelectMany(_ => constraints, (objective, constraint) => new SelectionProblem(Count, objective, constraint))
            .Select(problem => problem.Summarize(options))
            .ToList();

        string[] gone = [.. summaries[0].Select().Items.Take(2).Select(pick => pick.Id)];
        Assert.InRange(summaries[0].Ids.Count, 5, Count - 1);
        Assert.All(summaries, summary => Assert.Equal(summaries[0].Ids, summary.Ids));
        Assert.All(summaries, summary =>
            Assert.Equal(summaries[0].Select(gone).Numbers(), summary.Select(gone).Numbers())
        );
    }

    [Theory]
    [MemberData(nameof(Algorithms), MemberType = typeof(Catalogue))]
    public void Select_OwnObjectiveAndMatroidWithAnySolver_IsAllowedAndNearRecomputing(Algorithm algorithm)
    {
        var problem = new SelectionProblem(
            Count,
            Objective.FromIncremental(() => new Serving(), true),
            Constraint.FromTest(OneOfEachGroup, 3)
        );
        var summary = problem.Summarize(
            new()
            {
                Algorithm = algorithm,
                Deletions = 2,
                Seed = 2,
            }
        );
        string[] gone = [summary.Select().Items[0].Id];
        var recomputed = problem.SelectFromAll(gone).Value;

        foreach (var solver in Enum.GetValues<Solver>())
        {
            var answer = summary.Select(gone, solver);

            Assert.True(
                answer.Items.Count == 3
                    && OneOfEachGroup(answer.Numbers())
                    && answer.Items.All(pick => pick.Id != gone[0])
            );
            Assert.Equal(Served(answer.Numbers()), answer.Value);
            Assert.True(answer.Value >= 0.9 * recomputed);
        }
    }

    [Fact]
    public void Select_ObjectiveThatIsNotMonotone_StopsAtItsPeak()
    {
        var problem = new SelectionProblem(
            40,
            Objective.FromFunction(set => set.Count * (8 - set.Count), false),
            Constraint.Size(8)
        );

        var answer = problem.Summarize(new() { Deletions = 1, Seed = 0 }).Select();

        Assert.Equal((4, 16, null), (answer.Items.Count, answer.Value, answer.AtLeast));
        Assert.Contains(
            "monotone",
            Assert
                .Throws<InvalidInputException>(() => problem.Summarize(new() { Algorithm = Algorithm.Exchange }))
                .Message
        );
    }

    private sealed class Serving : IIncrementalObjective
    {
        private float[] best = new float[Similarities[0].Length];

        public double Gain(int item) =>
            best.Zip(Similarities[item], (now, offered) => Math.Max(0, offered - now)).Sum();

        public void Add(int item) => best = [.. best.Zip(Similarities[item], Math.Max)];
    }
}
