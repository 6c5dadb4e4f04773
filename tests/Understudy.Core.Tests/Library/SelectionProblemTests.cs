using System.Globalization;

namespace Understudy.Core.Tests.Library;

public class SelectionProblemTests
{
    private const int Count = 120;

    /// <summary>Small whole numbers, so that every way of adding them up gives the same gains.</summary>
    private static readonly float[][] Similarities = RandomMatrix(Count, 21);

    private static readonly string[] Groups = [.. Enumerable.Range(0, Count).Select(item => $"group {item % 7}")];

    public static TheoryData<Algorithm> Algorithms => [.. Enum.GetValues<Algorithm>()];

    [Theory]
    [MemberData(nameof(Algorithms))]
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
        Assert.All(summaries, summary => Assert.Equal(Items(summaries[0].Select(gone)), Items(summary.Select(gone))));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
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
                answer.Items.Count == 3 && OneOfEachGroup(Items(answer)) && answer.Items.All(pick => pick.Id != gone[0])
            );
            Assert.Equal(Served(Items(answer)), answer.Value);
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

    [Fact]
    public void Delegates_UnderSeveralThreads_AreCalledOneAtATime()
    {
        int inside = 0,
            overlaps = 0;
        T Alone<T>(T result)
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref inside) - 1);
            Thread.SpinWait(20);
            Interlocked.Decrement(ref inside);
            return result;
        }

        var problem = new SelectionProblem(
            Count,
            Objective.FromFunction(set => Alone(Served(set)), true),
            Constraint.FromTest(set => Alone(set.Count < 4))
        );
        Parallel.For(0, 4, seed => problem
                .Summarize(
                    new()
                    {
                        Deletions = 2,
                        Seed = seed,
                        Rehearse = false,
                    }
                )
                .Select(["1"], Solver.TwinGreedy));

        Assert.Equal(0, overlaps);
    }

    [Theory]
    [InlineData(double.NaN, "a gain of NaN, but it must be a finite number")]
    [InlineData(double.PositiveInfinity, "finite")]
    [InlineData(-1, "declared monotone")]
    public void Summarize_ImpossibleValue_NamesTheItem(double value, string expected)
    {
        var problem = new SelectionProblem(
            Count,
            Objective.FromFunction(set => set.Contains(17) ? value : set.Count, true),
            Constraint.Size(3)
        );

        var message = Assert.Throws<InvalidInputException>(() => problem.Summarize()).Message;

        Assert.Contains("item 17", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void Select_DelegateThatThrows_GivesItsExceptionAndCanBeTriedAgain()
    {
        var failure = default(Exception);
        var summary = new SelectionProblem(
            Count,
            Matrix(),
            Constraint.FromTest(_ => failure is null ? true : throw failure, 3)
        ).Summarize();

        failure = new TimeoutException("The database is away.");
        var thrown = Assert.Throws<InvalidInputException>(() => summary.Select());
        Assert.Same(failure, thrown.InnerException);
        Assert.Matches("independence test.*The database is away", thrown.Message);

        failure = null;
        Assert.Equal(3, summary.Select().Items.Count);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Summarize_DelegatesThatBreakTheirRules_EndsWithAnAllowedAnswerOrAClearError(Algorithm algorithm)
    {
        // Gains that grow, and a budget, which is no matroid.
        static bool Affordable(IReadOnlyList<int> set) => set.Sum(item => 1 + (item % 5)) <= 9;
        var problem = new SelectionProblem(
            60,
            Objective.FromFunction(set => Math.Pow(set.Sum(), 2), true),
            Constraint.FromTest(Affordable)
        );

        foreach (var solver in Enum.GetValues<Solver>())
        {
            try
            {
                Assert.True(
                    Affordable(
                        Items(
                            problem
                                .Summarize(
                                    new()
                                    {
                                        Algorithm = algorithm,
                                        Deletions = 1,
                                        Solver = solver,
                                        Seed = 0,
                                    }
                                )
                                .Select()
                        )
                    )
                );
            }
            catch (InvalidInputException refusal)
            {
                Assert.Contains("not a matroid", refusal.Message);
            }
        }
    }

    [Fact]
    public void Summarize_CancelledWithinABatch_CallsNoMoreAndLeavesTheProblemUsable()
    {
        using var cancellation = new CancellationTokenSource();
        var calls = 0;
        var objective = Objective.FromFunction(
            set =>
            {
                if (++calls == 10)
                {
                    cancellation.Cancel();
                }

                return Served(set);
            },
            true
        );
        var problem = new SelectionProblem(Count, objective, Constraint.Size(3));

        Assert.ThrowsAny<OperationCanceledException>(() => problem.Summarize(cancellationToken: cancellation.Token));

        Assert.Equal(10, calls);
        Assert.Equal(3, problem.SelectFromAll().Items.Count);
    }

    [Fact]
    public void Summarize_ReportsProgressUpToTheEnd()
    {
        var reports = new Reports();

        new SelectionProblem(Count, Matrix(), Constraint.Size(3)).Summarize(progress: reports);

        Assert.Equal(("done", 1), (reports[^1].Stage, reports[^1].Fraction));
        Assert.Contains(reports, report => report.Fraction is > 0 and < 1);
    }

    [Fact]
    public void Load_AfterErasingAndReorderingItems_AnswersAsBefore()
    {
        string[] ids = [.. Enumerable.Range(0, Count).Select(item => $"item {item}")];
        SelectionProblem Of(IEnumerable<int> items) =>
            new(
                items.Select(item => ids[item]),
                Objective.FromSimilarities([.. items.Select(item => Similarities[item])]),
                Constraint.Size(4)
            );
        var summary = Of(Enumerable.Range(0, Count)).Summarize(new() { Deletions = 2 });
        var first = summary.Select().Items[0].Id;
        var (erased, without) = (
            summary.Erase([first]),
            Of(Enumerable.Range(0, Count).Reverse().Where(item => ids[item] != first))
        );

        Assert.Equal(erased.Select().ToJson(), without.Load(Saved(erased)).Select().ToJson());
        Assert.Contains(first, Assert.Throws<InvalidInputException>(() => without.Load(Saved(summary))).Message);
        Assert.Contains(
            "own objective",
            Assert.Throws<InvalidInputException>(() => Summary.Load(Saved(summary))).Message
        );
    }

    [Fact]
    public void Load_SummaryOfAnotherConstraint_IsRefused()
    {
        var saved = new SelectionProblem(Count, Matrix(), Constraint.Size(4)).Summarize();

        Assert.Throws<InvalidInputException>(() =>
            new SelectionProblem(Count, Matrix(), Constraint.Quotas(Groups, 1)).Load(Saved(saved))
        );
        Assert.Throws<InvalidInputException>(() =>
            new SelectionProblem(Count, Matrix(), Constraint.Size(9)).Load(Saved(saved))
        );
    }

    [Theory]
    [InlineData("cosine")]
    [InlineData("cosine-squared")]
    [InlineData("euclidean")]
    [InlineData("geo")]
    public void Summarize_Vectors_StandsAloneUnlessTheMatroidIsOwn(string metric)
    {
        var objective = Objective.FromVectors(RandomMatrix(Count, 2), metric);
        var except = new Dictionary<string, int> { ["Group 0"] = 0 };
        var quotas = new SelectionProblem(Count, objective, Constraint.Quotas(Groups, 1, except: except));
        var test = new SelectionProblem(
            Count,
            objective,
            Constraint.FromTest(set => OneOfEachGroup(set) && set.All(item => item % 7 != 0))
        );
        var options = new SummaryOptions { Deletions = 2, Seed = 0 };

        var alone = Summary.Load(Saved(quotas.Summarize(options))).Select();
        var attached = test.Load(Saved(test.Summarize(options))).Select();

        Assert.Equal([1, 2, 3, 4, 5, 6], Items(alone).Select(item => item % 7).Order());
        Assert.Equal(alone.Value, attached.Value, 0.01 * alone.Value);
    }

    [Fact]
    public void Arguments_ThatCannotBe_AreRefusedByName()
    {
        var size = Constraint.Size(1);
        Refused("ids", () => new SelectionProblem(["a", "b", "a"], Objective.FromFunction(Served, true), size));
        Refused("ids", () => new SelectionProblem(0, Objective.FromFunction(Served, true), size));
        Refused("objective", () => new SelectionProblem(Count + 1, Matrix(), size));
        Refused("constraint", () => new SelectionProblem(Count, Matrix(), Constraint.Quotas(["a"], 1)));
        Refused("similarities", () => Objective.FromSimilarities([
                [1, 2],
                [3],
            ]));
        Refused("similarities", () => Objective.FromSimilarities([
                [1, float.NaN],
            ]));
        Refused("vectors", () => Objective.FromVectors(
                [
                    [91, 0],
                ],
                "geo"
            ));
        Refused("metric", () => Objective.FromVectors(
                [
                    [1],
                ],
                "cosin"
            ));
        Refused("size", () => Constraint.Size(0));
        Refused("except", () => Constraint.Quotas(["a"], 1, except: new Dictionary<string, int> { ["a"] = -1 }));
        Refused("Deletions", () => new SummaryOptions { Deletions = -1 });
        Refused("Epsilon", () => new SummaryOptions { Epsilon = double.NaN });
        Refused("Solver", () => new SummaryOptions { Solver = (Solver)99 });

        static void Refused(string name, Func<object> make) =>
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(make).ParamName);
    }

    private static Objective Matrix() => Objective.FromSimilarities(Similarities);

    private static double Served(IReadOnlyList<int> set) =>
        Similarities[0].Select((_, target) => set.Max(item => Similarities[item][target])).Sum();

    private static bool OneOfEachGroup(IReadOnlyList<int> set) =>
        set.DistinctBy(item => Groups[item]).Count() == set.Count;

    private static int[] Items(Answer answer) =>
        [.. answer.Items.Select(pick => int.Parse(pick.Id, CultureInfo.InvariantCulture))];

    private static float[][] RandomMatrix(int rows, int width)
    {
        var random = new Random(0);
        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(_ => Enumerable.Range(0, width).Select(_ => (float)random.Next(1 + random.Next(80))).ToArray()),
        ];
    }

    private static MemoryStream Saved(Summary summary)
    {
        var stream = new MemoryStream();
        summary.Save(stream);
        stream.Position = 0;
        return stream;
    }

    private sealed class Serving : IIncrementalObjective
    {
        private float[] best = new float[Similarities[0].Length];

        public double Gain(int item) =>
            best.Zip(Similarities[item], (now, offered) => Math.Max(0, offered - now)).Sum();

        public void Add(int item) => best = [.. best.Zip(Similarities[item], Math.Max)];
    }

    private sealed class Reports : List<BuildProgress>, IProgress<BuildProgress>
    {
        public void Report(BuildProgress value) => Add(value);
    }
}
