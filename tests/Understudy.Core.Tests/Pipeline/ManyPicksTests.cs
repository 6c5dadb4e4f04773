using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Selecting;
using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Selecting;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Pipeline;

public class ManyPicksTests
{
    private const int Count = 1500;

    [Theory]
    [InlineData("euclidean", 2, "")]
    [InlineData("euclidean", 70, """, "scale": "standard" """)]
    [InlineData("euclidean", 3, """, "baseline": "mean", "demand": "w" """)]
    [InlineData("distance", 5, """, "demand": "w" """)]
    [InlineData("distance", 2, """, "within": 0.01 """)]
    [InlineData("geo", 2, "")]
    [InlineData("cosine", 6, "")]
    [InlineData("cosine", 6, """, "within": 0.004 """)]
    [InlineData("cosine-squared", 6, "")]
    [InlineData("tanimoto", 40, "")]
    public void Stages_UnderEveryMetric_ReportTheTruthAndComeNearGreedy(string metric, int width, string more)
    {
        var random = new Random(width);
        Column demand = NumberColumn.Of([.. Enumerable.Range(0, Count).Select(_ => Math.Pow(random.Next(5), 3))], 1);
        var points = Points(metric, width, random);
        var rows = Data.Block(more.Contains("demand", StringComparison.Ordinal) ? [points, demand] : [points]);
        var selector = new Staged(rows, $"\"{metric}\"{more}", """{ "size": "10%" }""");

        var answer = selector.InStages(new());

        Assert.Equal(Count / 10, answer.Ids().Distinct().Count());
        PlainFacility.Of(selector.Recipe.Objective!, rows).AssertTrueOf(answer);
        var tolerance = 2e-5 * answer.Value;
        var most = selector.All.Objective.Start(rows.AllRows()).Value;
        var greedy = LazyGreedy.Run(selector.All).Value;
        Assert.InRange(most - answer.Value, -tolerance, (1.04 * (most - greedy)) + tolerance);
        Assert.Equal(answer.Value / most, answer.AtLeast!.Value, 2e-4);
    }

    [Fact]
    public void Stages_WithQuotasKeptAndExcludedRows_ObeyThemAll()
    {
        var groups = RandomConstraint.Groups(Enumerable.Range(0, Count).Select(row => Math.Min(row % 10, 3)));
        var rows = Data.Block(Data.Clusters(Count, 2, 10, 0.1, 1), groups);
        var selector = new Staged(
            rows,
            "\"euclidean\"",
            """{ "size": 200, "quotas": [{ "column": "g", "each": 60 }] }"""
        );
        var excluded = Enumerable.Range(0, Count / 2).Ids();

        var items = selector.InStages(new() { Exclude = excluded, Keep = ["1400", "1410"] }).Items;

        Assert.Equal(200, items.DistinctBy(item => item.Id).Count());
        Assert.Equal(["1400", "1410"], items.Take(2).Select(item => item.Id));
        Assert.Empty(items.Select(item => item.Id).Intersect(excluded));
        Assert.Equal(60, items.CountBy(item => Math.Min(int.Parse(item.Id, null) % 10, 3)).Max(group => group.Value));
    }

    [Theory]
    [InlineData(1, 500)]
    [InlineData(40, 40)]
    [InlineData(40, Count)]
    public void Stages_WithManyEqualRows_PickEachValueBeforeAnyTwice(int values, int size)
    {
        var rows = Data.Block(Data.Clusters(Count, 3, values, 0, 1));
        var selector = new Staged(rows, "\"distance\"", $$"""{ "size": {{size}} }""");

        var answer = selector.InStages(new());

        Assert.Equal(size, answer.Items.DistinctBy(item => item.Id).Count());
        Assert.Equal(values, answer.Items.Take(values).DistinctBy(item => int.Parse(item.Id, null) % values).Count());
        Assert.Equal(0, answer.Cost);
    }

    [Fact]
    public void SelectAll_BeyondASummarysLimit_ServesEveryRowWhateverTheShards()
    {
        var rows = Data.Block(Data.Clusters(34_000, 2, 20, 0.2, 1));
        var recipe = RecipeOf("\"euclidean\"", """{ "size": "30%" }""") with { Polish = 0 };
        var progress = new Shares();

        var answer = Engine.SelectAll([rows], recipe, new() { Progress = progress }, default);

        Assert.Equal(10_200, answer.Items.Count);
        Assert.False(answer.Estimated);
        Assert.Equal(rows.Count, answer.Items.Sum(item => item.Represents));
        Assert.Equal(
            answer.ToJson(),
            Engine.SelectAll(BytesWorkspace.Cut(rows, 3, new(1)), recipe, new(), default).ToJson()
        );
        Assert.True(progress.Count > 10 && progress.SequenceEqual(progress.Order()) && progress[^1] == 1);
        var refusal = Assert.Throws<InvalidInputException>(() => Data.Summarize(rows, recipe));
        Assert.Contains(
            "at most 10,000 picks, not 10,200. Select from the data",
            refusal.Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(Algorithm.Centralized, 400, false)]
    [InlineData(Algorithm.Streaming, 200, true)]
    public void Summarize_WithAShare_CountsTheRowsAndWarnsOfASmallSample(Algorithm algorithm, int reference, bool warns)
    {
        var recipe = RecipeOf("\"euclidean\"", """{ "size": "2.5%" }""") with
        {
            Algorithm = algorithm,
            Reference = reference,
            Deletions = 2,
            Rehearse = false,
            Polish = 0,
        };

        var summary = Data.Summarize(Data.Block(Data.Clusters(590, 2, 5, 0.3, 1)), recipe);

        Assert.Equal(recipe, Recipe.Parse(recipe.ToJson()));
        Assert.Equal(15, summary.Rank);
        Assert.Equal(warns, summary.Caution is not null);
    }

    [Theory]
    [InlineData("coverage")]
    [InlineData("features")]
    [InlineData("link-cut")]
    public void Greedy_OverManySteps_TakesTheBestRowEachTime(string objective)
    {
        int[] groups = [.. Enumerable.Range(0, Count).Select(row => row / 2)];
        var sample = Sample.Random(objective, "size", Count, 1, 1);
        var ruled = new Sample(sample.Recipe.Objective!, sample.Block.Inputs, Sample.OneEach(700, groups));

        var run = LazyGreedy.Run(ruled.Instance(), takesAll: true);

        var state = ruled.Oracle.Start();
        List<int> open = [.. ruled.Block.AllRows()];
        Assert.Equal(700, run.Picks.Length);
        foreach (var pick in run.Picks)
        {
            var gains = state.Gains([.. open]);
            Assert.Equal(open[Array.IndexOf(gains, gains.Max())], pick);
            state.Add(pick);
            open.RemoveAll(row => groups[row] == groups[pick]);
        }
    }

    private static Recipe RecipeOf(string metric, string constraint) =>
        Recipe.Parse(
            $$"""
            {
              "objective": { "type": "facility-location", "columns": ["x", "y"], "metric": {{metric}} },
              "constraint": {{constraint}},
              "seed": 1
            }
            """
        );

    /// <summary>Clusters of very unlike spread, some rows twice, and some all zeros.</summary>
    private static NumberColumn Points(string metric, int width, Random random)
    {
        double[] centres = [.. Enumerable.Range(0, 12 * width).Select(_ => random.NextDouble() - 0.5)];
        var numbers = new double[Count * width];
        for (var i = 0; i < numbers.Length; i++)
        {
            var row = i / width;
            var number = centres[i % centres.Length] + ((random.NextDouble() - 0.5) / (1 + (row % 12)));
            numbers[i] =
                row % 97 == 0 ? 0
                : row % 13 == 0 ? numbers[i - width]
                : metric == "tanimoto" ? Math.Max(0, Math.Sign(number))
                : metric == "cosine-squared" && row % 5 == 0 ? -number
                : number;
        }

        return NumberColumn.Of(numbers, width);
    }

    private sealed class Staged
    {
        private readonly RowBlock rows;

        public Staged(RowBlock rows, string metric, string constraint)
        {
            this.rows = rows;
            var limits = new PlanLimits { ReferenceRowsPerPick = 4096, MostSwappedPicks = 1, MostScannedPicks = 16 };
            Recipe = RecipeOf(metric, constraint) with { PlanLimits = limits };
            var problem = Engine.Fit([rows], Recipe);
            var inOrder = problem.Fit.WithReference(problem.Recipe.Objective!, rows, rows.Count);
            All = Instance.Of(problem.With(inOrder), rows);
        }

        public Instance All { get; }

        public Recipe Recipe { get; }

        public Answer InStages(SelectOptions options)
        {
            var request = Request.Of(options) with { OnPlan = plan => Assert.IsType<StagedSolver>(plan.Solver) };
            return Selector.Select(AllRowsSource.Of(Engine.Fit([rows], Recipe), rows), request, default);
        }
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
