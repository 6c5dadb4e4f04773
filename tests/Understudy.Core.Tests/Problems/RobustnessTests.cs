using Understudy.Core.Tests.PhaseOne;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Pipeline;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Problems;

/// <summary>Both phases, without rehearsal, against the true optimum of what a fixed set of deletions leaves.</summary>
public class RobustnessTests
{
    public static TheoryData<Algorithm, string, string> Cases =>
        new()
        {
            { Algorithm.Centralized, "coverage", "slots" },
            { Algorithm.Centralized, "link-cut", "quotas" },
            { Algorithm.Streaming, "mix", "forest" },
            { Algorithm.Streaming, "link-cut", "size" },
            { Algorithm.Exchange, "coverage", "quotas" },
            { Algorithm.Cascade, "facility", "slots" },
        };

    public static TheoryData<string, Algorithm, bool> Traps
    {
        get
        {
            var cases = new TheoryData<string, Algorithm, bool>();
            foreach (var trap in Trap.ByName.Keys)
            {
                foreach (var algorithm in Enum.GetValues<Algorithm>())
                {
                    cases.Add(trap, algorithm, true);
                }

                cases.Add(trap, Algorithm.Centralized, false);
                cases.Add(trap, Algorithm.Streaming, false);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Traps))]
    public void Select_WhereOneFaultWouldCostMoreThanTheFactor_MeetsIt(string name, Algorithm algorithm, bool monotone)
    {
        var trap = Trap.ByName[name](algorithm, monotone);
        var sample = trap.Sample(monotone);
        var summaries = Summaries(sample, algorithm, trap.Deletions, Trap.Epsilon, seeds: 3);

        // What one seed drew is a fixed set of deletions to the other seeds.
        var deleted = trap.Deleted ?? CandidateSolution(summaries[0]);
        var answers = Array.ConvertAll(summaries[1..], summary => summary.Select(deleted.Ids()));

        var best = trap.BestOf(sample.Block.AllRows().Except(deleted));
        Assert.InRange(deleted.Length, 0, trap.Deletions);
        Assert.InRange(best / answers.Average(answer => answer.Value), 1 - 1e-6, answers[0].GuaranteeFactor!.Value);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Select_UnderTheWorstFixedDeletion_MeetsTheFactorWithEachSolver(
        Algorithm algorithm,
        string objective,
        string constraint
    )
    {
        const int Rows = 90,
            Size = 2,
            Deletions = 1;
        const double Epsilon = 0.3;
        var sample = Sample.Random(objective, constraint, Rows, Size, 7);
        var sets = sample.AllSets();
        var summaries = Summaries(sample, algorithm, Deletions, Epsilon, seeds: 4);
        var cap = ((algorithm == Algorithm.Centralized && !sample.IsMonotone ? Size : 0) + Deletions) / Epsilon;
        var most = algorithm switch
        {
            Algorithm.Exchange => Size + cap,
            Algorithm.Cascade => Size * (Deletions + 1),
            _ => Size + Deletions + (cap * (Math.Log((1 + Epsilon) * Size / Epsilon, 1 + Epsilon) + 2)),
        };

        Assert.All(summaries, summary => Assert.InRange(summary.Ids.Count, Size, Math.Min(most, Rows - 1)));
        Assert.Contains(summaries, summary => summary.Contents.Coreset.Solutions[0].Length > 0);
        foreach (var solver in Enum.GetValues<Solver>())
        {
            // Deleting a row that a summary lacks leaves its answer as it is.
            var whole = Array.ConvertAll(summaries, summary => summary.Select(solver: solver));
            var worst = sample
                .Block.AllRows()
                .Max(gone =>
                    sets.First(set => !set.Rows.Contains(gone)).Value
                    / summaries
                        .Select(
                            (summary, i) =>
                                summary.Ids.Contains($"{gone}") ? summary.Select([$"{gone}"], solver) : whole[i]
                        )
                        .Average(answer => answer.Value)
                );

            Assert.Equal(
                sample.IsMonotone || solver is not (Solver.Greedy or Solver.ContinuousGreedy),
                whole[0].GuaranteeFactor is not null
            );
            Assert.InRange(worst, 1 - 1e-6, whole[0].GuaranteeFactor ?? double.MaxValue);
        }
    }

    [Theory]
    [InlineData("coverage")]
    [InlineData("score")]
    [InlineData("log-det")]
    public void Select_CascadeUnderEveryPairOfDeletions_KeepsAQuarterEveryTime(string objective)
    {
        var sample = Sample.Random(objective, "forest", 18, 3, 1);
        var (summary, sets, rows) = (
            Summaries(sample, Algorithm.Cascade, 2, 0.5, seeds: 1)[0],
            sample.AllSets(),
            sample.Block.AllRows()
        );

        foreach (var gone in rows.SelectMany(one => rows[..one], (one, other) => new[] { one, other }))
        {
            Assert.True(
                4 * summary.Select(gone.Ids()).Value >= sets.First(set => !set.Rows.Intersect(gone).Any()).Value
            );
        }
    }

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Streaming)]
    [InlineData(Algorithm.Exchange)]
    [InlineData(Algorithm.Cascade)]
    public void Select_DeletionsThatWipeOutGreedysPicks_LeaveMostOfTheValue(Algorithm algorithm)
    {
        // Four topics of forty rows each. The rows of a topic cover the same things, so a summary of greedy's picks has
        // one of each.
        var sample = Sample.OfCovers(
            Enumerable.Range(0, 160).Select(row => Enumerable.Range(row % 4 * 10, 10).ToArray()),
            Sample.OneEach(4)
        );
        var picks = LazyGreedy.Solve(sample.Instance());

        var summaries = Summaries(sample, algorithm, picks.Length, 0.25, seeds: 10);

        Assert.InRange(summaries.Average(summary => summary.Select(picks.Ids()).Value) / sample.Value(picks), 0.85, 1);
        Assert.All(summaries, summary => Assert.InRange(summary.Ids.Count, 4, 24));
    }

    [Theory]
    [InlineData(Algorithm.Streaming, false)]
    [InlineData(Algorithm.Exchange, false)]
    [InlineData(Algorithm.Streaming, true)]
    [InlineData(Algorithm.Exchange, true)]
    [InlineData(Algorithm.Centralized, false)]
    [InlineData(Algorithm.Cascade, false)]
    public void Select_BucketKeptFullByRowsThatAreAlwaysRejected_LosesNothing(Algorithm algorithm, bool rehearse)
    {
        var trap = Trap.Flood();

        var summaries = Summaries(
            trap.Sample(monotone: true),
            algorithm,
            trap.Deletions,
            Trap.Epsilon,
            seeds: 3,
            rehearse
        );

        Assert.All(summaries, summary => Assert.Equal(21, summary.Select(trap.Deleted!.Ids()).Value));
    }

    /// <summary>The counterexample of docs/algorithms.md to both published factors.</summary>
    [Theory]
    [InlineData(Algorithm.Streaming)]
    [InlineData(Algorithm.Exchange)]
    public void PublishedDraw_BucketKeptFullByRowsThatAreAlwaysRejected_KeepsOneOfTwentyOne(Algorithm algorithm)
    {
        var trap = Trap.Flood();
        var sample = trap.Sample(monotone: true);
        var parameters = sample.Parameters(algorithm, trap.Deletions, Trap.Epsilon, seed: 0);

        var kept = new LiteralStreams(sample, parameters, asPublished: true).Run().Rows;

        Assert.Equal(21, trap.BestOf(sample.Block.AllRows().Except(trap.Deleted!)));
        Assert.Equal(1, trap.BestOf(kept.Except(trap.Deleted!)));
    }

    private static int[] CandidateSolution(Summary summary) =>
        [.. summary.Contents.Coreset.Solutions[0].Select(summary.Contents.Rows.Id).Select(int.Parse)];

    private static Summary[] Summaries(
        Sample sample,
        Algorithm algorithm,
        int deletions,
        double epsilon,
        int seeds,
        bool rehearse = false
    )
    {
        var recipe = sample.Recipe with
        {
            Algorithm = algorithm,
            Deletions = deletions,
            Epsilon = epsilon,
            Rehearse = rehearse,
        };
        return
        [
            .. Enumerable
                .Range(0, seeds)
                .Select(seed => Engine.Summarize([sample.Block], recipe with { Seed = seed }, null, default)),
        ];
    }
}
