using Understudy.Core.Tests.Pipeline;
using static Understudy.Core.Tests.Library.Catalogue;

namespace Understudy.Core.Tests.Library;

/// <summary>How a program's delegates are called, and what follows when they misbehave.</summary>
public class DelegateTests
{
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
        Parallel.For(0, 4, seed =>
        {
            var options = new SummaryOptions
            {
                Deletions = 2,
                Seed = seed,
                Rehearse = false,
            };
            problem.Summarize(options).Select(["1"], Solver.TwinGreedy);
        });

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
    [MemberData(nameof(Algorithms), MemberType = typeof(Catalogue))]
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
            var options = new SummaryOptions
            {
                Algorithm = algorithm,
                Deletions = 1,
                Solver = solver,
                Seed = 0,
            };
            try
            {
                Assert.True(Affordable(problem.Summarize(options).Select().Numbers()));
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
}
