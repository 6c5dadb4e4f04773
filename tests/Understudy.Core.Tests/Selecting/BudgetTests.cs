using Understudy.Core.Tests.Pipeline;

namespace Understudy.Core.Tests.Selecting;

public class BudgetTests
{
    [Fact]
    public void Spent_OfDecimalCosts_IsTheirSumAsWritten()
    {
        var scores = Objective.FromScores([3, 2, 1, 0.5]);

        var answer = new SelectionProblem(4, scores, Constraint.Budget([0.1, 0.1, 0.1, 0.1], 0.3)).SelectFromAll();

        Assert.Equal((0.3, true), (answer.Spent, answer.IsOptimal));
        Assert.Null(new SelectionProblem(4, scores, Constraint.Size(2)).SelectFromAll().Spent);
    }

    /// <summary>
    /// Greedy takes item 0 first, and items 1 and 2 then serve all that it does. Items 3 and 4 serve nothing.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Select_UnderAnAmpleBudget_LeavesOutThePicksThatAddNothing(double polish)
    {
        var serves = Objective.FromSimilarities([
            [0, 1, 1, 1, 1, 0],
            [1, 1, 1, 0, 0, 0],
            [0, 0, 0, 1, 1, 1],
            new float[6],
            new float[6],
        ]);
        var problem = new SelectionProblem(5, serves, Constraint.Budget([5, 1, 1, 1, 1], 100));
        var options = new SummaryOptions { Polish = polish, Seed = 1 };

        Answer[] answers = [problem.SelectFromAll(options: options), problem.Summarize(options).Select()];

        Assert.All(answers, answer =>
            Assert.Equal(("1 2", 6, 2), (string.Join(' ', answer.Ids().Order()), answer.Value, answer.Spent))
        );
        Assert.Equal(["1", "2", "4"], problem.SelectFromAll(new SelectOptions { Keep = ["4"] }, options).Ids().Order());
    }

    [Fact]
    public void Select_UnderABudgetAndAMinimum_KeepsTheWorthlessPickThatTheMinimumNeeds()
    {
        var rules = Constraint
            .Minimums(["a", "a", "b", "b"], min: 1, size: 4)
            .And(Constraint.Budget([1, 1, 2, 1], 100));

        var answer = new SelectionProblem(4, Objective.FromScores([5, 0, 0, 0]), rules).SelectFromAll();

        Assert.Equal(["0", "3"], answer.Ids());
    }
}
