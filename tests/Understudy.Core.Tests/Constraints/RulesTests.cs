using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Pipeline;
using Understudy.Rows;

namespace Understudy.Core.Tests.Constraints;

public class RulesTests
{
    [Theory]
    // By gain, the dear row takes the whole budget.
    [InlineData(new[] { 10.0, 9, 9, 9 }, new[] { 3.0, 1, 1, 1 }, 3, 27)]
    // By gain per cost, the cheap row leaves too little for the great one.
    [InlineData(new[] { 2.0, 100 }, new[] { 1.0, 100 }, 100, 100)]
    // In binary, three times 0.1 is more than 0.3.
    [InlineData(new[] { 1.0, 1, 1, 1 }, new[] { 0.1, 0.1, 0.1, 0.1 }, 0.3, 3)]
    [InlineData(new[] { 1.0, 2, 9 }, new[] { 0, 0, 1e-300 }, 0, 3)]
    public void Budget_WhereOneGreedyFails_TakesTheOther(double[] scores, double[] costs, double total, double best)
    {
        var problem = Scored(scores, Constraint.Budget(costs, total));

        Assert.Equal(best, problem.SelectFromAll(options: new() { Solver = Solver.Greedy }).Value);
        Assert.Equal(best, problem.Summarize(new() { Deletions = 1 }).Select(solver: Solver.Greedy).Value);
    }

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Streaming)]
    [InlineData(Algorithm.Exchange)]
    [InlineData(Algorithm.Cascade)]
    public void Minimum_OfWorthlessRows_OutlastsEveryDeletionOfTheBudget(Algorithm algorithm)
    {
        double[] scores = [.. Enumerable.Range(0, 2000).Select(row => row % 100 == 0 ? 0.0 : row)];
        var groups = scores.Select(score => score == 0 ? "poor" : "rich");
        var summary = Scored(scores, Constraint.Minimums(groups, min: 3, size: 8))
            .Summarize(
                new()
                {
                    Algorithm = algorithm,
                    Deletions = 6,
                    Epsilon = 0.3,
                    Rehearse = false,
                    Seed = 1,
                }
            );

        List<int> gone = [];
        while (gone.Count <= 6)
        {
            var answer = summary.Select(gone.Ids());
            int[] poor = [.. answer.Numbers().Where(row => scores[row] == 0)];
            Assert.Equal((8, 3, 0), (answer.Items.Count, poor.Length, answer.Unmet.Count));
            Assert.NotNull(answer.GuaranteeFactor);
            gone.Add(poor[0]);
        }
    }

    [Fact]
    public void Minimum_WhoseRowsAreErased_GivesUpItsPlaceAndItsName()
    {
        var summary = Scored([5, 4, 3, 1], Constraint.Minimums(["a", "a", "a", "secret"], min: 1, size: 3)).Summarize();

        var excluded = summary.Select(["3"]);
        var erased = summary.Erase(["3"]);

        Assert.Equal(["0", "1", "2"], excluded.Ids());
        Assert.Contains("""unmet":[{"column":"group","group":"secret","min":1,"picked":0}]""", excluded.ToJson());
        Assert.Null(Assert.Single(erased.Select().Unmet).Group);
        Assert.Equal(-1, erased.ToBytes().Span.IndexOf("secret"u8));
    }

    [Fact]
    public void Request_ForFewerPicks_GetsSharesOfThoseOrIsRefused()
    {
        double[] scores = [.. Enumerable.Range(0, 40).Select(row => (double)row)];
        var quarters = Constraint.Proportional(scores.Select(score => score < 10 ? "low" : "high"), size: 8);
        var summary = Scored(scores, quarters).Summarize();
        var crowded = Scored(scores, Constraint.Minimums(scores.Select(score => $"{score % 4}"), 1, size: 8))
            .Summarize();

        Assert.Equal([39, 38, 37, 9], summary.Select(new SelectOptions { Size = 4 }).Numbers());
        Assert.Contains(
            "add up to 4 picks, and the size is 3",
            Assert.Throws<InvalidInputException>(() => crowded.Select(new SelectOptions { Size = 3 })).Message
        );
    }

    [Fact]
    public void Size_AsAShareBesideProportionsAndABudget_MeetsAllThreeFromData()
    {
        // A row scores what it costs, so the best picks spend the whole budget.
        var recipe = Recipe.Parse(
            """
            { "objective": { "type": "score", "column": "cost" }, "seed": 1,
              "constraint": { "size": "10%", "quotas": [{ "column": "group", "proportional": true }],
                              "budget": { "column": "cost", "total": 300 } } }
            """
        );
        int[] groups = [.. Enumerable.Range(0, 100).Select(row => "aaaaabbbcc"[row % 10] - 'a')];
        var costs = NumberColumn.Of([.. groups.Select((_, row) => (double)row)], 1);
        var rows = Data.Block(costs, RandomConstraint.Groups(groups), costs);

        var answer = Engine.SelectAll([rows], recipe, new(), default);

        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1, 2, 2], answer.Numbers().Select(row => groups[row]).Order());
        Assert.InRange(answer.Numbers().Sum(), 295, 300);
        Assert.InRange(answer.AtLeast!.Value, 0.9, answer.Value / 300);
    }

    [Fact]
    public void Minimum_BeyondTheDeletionsForeseen_IsMetFromTheReserve()
    {
        double[] scores = [.. Enumerable.Range(0, 3000).Select(row => (double)row)];
        var rules = Constraint.Minimums(scores.Select(score => score < 50 ? "poor" : "rich"), min: 2, size: 5);
        var summary = Scored(scores, rules)
            .Summarize(
                new()
                {
                    Deletions = 1,
                    Reserve = 3000,
                    Seed = 1,
                }
            );

        var answer = summary.Select(Enumerable.Range(2, 48).Ids());

        Assert.Equal([2999, 2998, 2997, 1, 0], answer.Numbers());
        Assert.Equal(AnswerSource.Reserve, answer.Source);
    }

    [Fact]
    public void Polishing_WhereNoSingleSwapIsAllowed_MovesTwoPicksAtOnce()
    {
        var rules = Constraint
            .Quotas(["a", "b", "a", "b"], each: 1)
            .And(Constraint.Quotas(["x", "y", "y", "x"], each: 1));
        var problem = Scored([10, 1, 9, 9], rules);

        Assert.Equal(11, problem.SelectFromAll(options: new() { Solver = Solver.Greedy }).Value);
        Assert.Equal(18, problem.SelectFromAll().Value);
    }

    [Fact]
    public void Budget_ThatBinds_IsPricedIntoTheBound()
    {
        var random = new Random(1);
        double[] costs = [.. Enumerable.Range(0, 3000).Select(_ => 1.0 + random.Next(100))];
        var problem = Scored(
            [.. costs.Select(cost => cost * random.NextDouble())],
            Constraint.Budget(costs, total: 500)
        );

        var fromSummary = problem
            .Summarize(
                new()
                {
                    Deletions = 2,
                    Polish = 0.1,
                    Seed = 1,
                }
            )
            .Select();

        Assert.InRange(problem.SelectFromAll(options: new() { Polish = 0.1 }).AtLeast!.Value, 0.98, 1);
        Assert.InRange(fromSummary.AtLeast!.Value, 0.9, 1);
        Assert.False(fromSummary.IsShort);
    }

    [Fact]
    public void CrossingMinimums_ThatFewSetsMeet_AreFound()
    {
        // One row of each of 30 groups in three columns: a hidden matching, among rows that are worth more.
        const int Size = 30;
        for (var seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var rows = Enumerable.Range(0, 12 * Size);
            Constraint OneOfEach() =>
                Constraint.Minimums([.. rows.Select(row => $"{(row < Size ? row : random.Next(Size))}")], 1, Size);
            double[] scores = [.. rows.Select(row => row < Size ? 1.0 : random.Next(2, 100))];

            var answer = Scored(scores, OneOfEach().And(OneOfEach()).And(OneOfEach()))
                .SelectFromAll(options: new() { Solver = Solver.Greedy });

            Assert.Equal((Size, 0), (answer.Items.Count, answer.Unmet.Count));
        }
    }

    [Theory]
    [InlineData("share share budget")]
    [InlineData("max max")]
    [InlineData("named")]
    [InlineData("forest budget")]
    public void Summary_WhateverTheShardsAndRetries_IsTheSame(string kinds)
    {
        var random = new Random(1);
        var (objective, inputs) = Sample.RandomObjective("coverage", 300, random);
        var rules = new RandomRules(kinds, 300, 5, random);
        var rows = RandomConstraint.Block(300, [.. inputs, .. rules.Inputs]).WithFields(rules.Fields);
        var recipe = new Recipe
        {
            Objective = objective,
            Constraint = rules.Spec,
            Deletions = 2,
            Seed = 1,
        };

        var cut = new BytesWorkspace(BytesWorkspace.Cut(rows, 5, random)).BuildWithRetries(recipe, new(2, 50, 8));

        Assert.Equal(Data.Summarize(rows, recipe).Version, cut.Summary.Version);
    }

    [Theory]
    [InlineData("'size':2,'quotas':[{'column':'a','min':1}]", "add up to 3 picks, and the size is 2: 'x' (at least 1)")]
    [InlineData("'quotas':[{'column':'a','min':{'Z':2,'w':1}}]", "'Z' (needs 2, has 1), 'w' (needs 1, has 0)")]
    [InlineData("'quotas':[{'column':'a','min':1,'except':{'y':0}}]", "'y' (at least 1, at most 0)")]
    [InlineData("'quotas':[{'column':'a','min':3,'each':2}]", "at least 3 of every group, and allows at most 2")]
    [InlineData("'size':4,'quotas':[{'column':'a','proportional':true,'each':1}]", "'x' (at least 2, at most 1)")]
    [InlineData(
        "'quotas':[{'column':'a','min':1}],'budget':{'column':'c','total':10}",
        "at least 11, and the budget is 10"
    )]
    [InlineData(
        "'quotas':[{'column':'a','min':{'y':1,'z':1}},{'column':'b'}]",
        "'z' (at least 1), against 'q' (at most 1)"
    )]
    [InlineData(
        "'size':3,'quotas':[{'column':'a','min':{'y':2}},{'column':'b','min':{'p':2}}]",
        "together take 4 picks"
    )]
    public void Rules_ThatCannotBeMet_AreRefusedWithGroupsAndCounts(string constraint, string cause)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Summarize($"'constraint':{{{constraint}}}"));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("' (", refusal.WithoutData);
    }

    [Theory]
    [InlineData("'algorithm':'streaming','constraint':{'quotas':[{'column':'a'},{'column':'b'}]}", "Use 'centralized'")]
    [InlineData("'algorithm':'cascade','constraint':{'budget':{'column':'c','total':9}}", "Use 'centralized'")]
    [InlineData("'solver':'aided-greedy','constraint':{'budget':{'column':'c','total':9}}", "Use 'greedy'")]
    public void WhatNeedsAMatroid_UnderOtherRules_NamesWhatWorks(string keys, string advice) =>
        Assert.Contains(advice, Assert.Throws<InvalidInputException>(() => Summarize(keys)).Message);

    [Theory]
    [InlineData("{'column':'a','min':0}")]
    [InlineData("{'column':'a','each':2,'min':{'x':1}}")]
    [InlineData("{'column':'a','except':{'x':3},'proportional':true}")]
    public void Quota_WrittenAndReadAgain_GainsNoMaximum(string quota)
    {
        var json = quota.Replace('\'', '"');

        Assert.Contains(json, Recipe.Parse($$"""{"constraint":{"quotas":[{{json}}]} }""").ToJson(indented: false));
    }

    [Fact]
    public void And_OfWhatCannotBeJoined_IsRefused()
    {
        var budget = Constraint.Budget([1, 2], 2);

        Assert.Throws<ArgumentException>(() => budget.And(budget));
        Assert.Throws<ArgumentException>(() => budget.And(Constraint.FromTest(_ => true)));
        Assert.Throws<ArgumentException>(() => budget.And(Constraint.Proportional(["a"], 1)));
        Assert.Throws<ArgumentException>(() => Constraint.Budget([1, double.NaN], 2));
    }

    private static SelectionProblem Scored(double[] scores, Constraint constraint) =>
        new(scores.Length, Objective.FromScores(scores), constraint);

    /// <summary>Six rows with the groups a and b, and the costs c.</summary>
    private static Summary Summarize(string keys)
    {
        var recipe = Recipe.Parse($"{{'objective':{{'type':'score','column':'c'}},{keys}}}".Replace('\'', '"'));
        var groups = new Dictionary<string, string> { ["a"] = "xxxyyz", ["b"] = "ppqqqq" };
        Column Input(string column) =>
            groups.TryGetValue(column, out var letters)
                ? SetColumn.Of(letters.Select(letter => new[] { Primitives.Hashing.Label($"{letter}") }))
                : NumberColumn.Of([1, 2, 3, 4, 5, 6], 1);
        var rows = RandomConstraint.Block(6, [.. recipe.Inputs.Select(slot => Input(slot.Columns[0]))]);
        Field[] fields =
        [
            .. groups.Select(column => new Field(column.Key, Texts.Of(column.Value.Select(letter => $"{letter}")))),
        ];
        return Engine.Summarize([rows.WithFields(fields)], recipe, null, default);
    }
}
