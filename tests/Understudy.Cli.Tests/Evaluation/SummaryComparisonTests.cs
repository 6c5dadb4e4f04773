using Understudy.Cli.Evaluation;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Cli.Tests.Evaluation;

public class SummaryComparisonTests
{
    private const int Count = 6000;
    private const int Clusters = 15;

    private static readonly Recipe Recipe = Recipe.Parse(
        """
        {
          "objective": { "type": "facility-location", "columns": ["x"], "metric": "euclidean" },
          "constraint": { "size": 8, "quotas": [{ "column": "group", "each": 1 }] },
          "deletions": 20, "reference": 1024, "seed": 11
        }
        """
    );

    /// <summary>Points in the plane, each cluster a group.</summary>
    private static RowBlock Rows
    {
        get
        {
            var random = new Random(3);
            double[] middles = [.. Enumerable.Range(0, 2 * Clusters).Select(_ => random.NextDouble())];
            var points = Enumerable
                .Range(0, 2 * Count)
                .Select(i => middles[i % middles.Length] + (0.25 * random.NextDouble()));
            var groups = Enumerable.Range(0, Count).Select(row => new[] { Hashing.Label($"{row % Clusters}") });
            return new(
                Texts.Of(Enumerable.Range(0, Count).Select(row => $"{row}")),
                [NumberColumn.Of([.. points], 2), SetColumn.Of(groups)],
                []
            );
        }
    }

    [Fact]
    public void Evaluate_WhenShownRowsAreDeleted_FindsOnlyTheRehearsedSummaryAsGoodAsRecomputing()
    {
        var report = SummaryComparison.Run(
            [Rows],
            Recipe,
            [Algorithm.Centralized],
            seeds: 2,
            withCurve: true,
            (_, _) => { },
            default
        );
        Cli.Evaluation.Outcome Of(string name, bool rehearsed = false) =>
            report.Outcomes.Single(outcome => (outcome.Name, outcome.Rehearsed) == (name, rehearsed));
        var ours = Of("centralized", rehearsed: true);

        Assert.Equal(Pattern.All.Length, ours.Ratios.Length);
        Assert.All(ours.Ratios, ratio => Assert.InRange(ratio.Worst, 0.97, 1.3));
        Assert.Equal(4, report.Patterns.Count(pattern => pattern.IsUnrehearsed));
        Assert.InRange(ours.Rows, 1, 8 * (8 + 20));
        Assert.Equal(ours.Rows, Of(Contenders.RandomSample).Rows);
        Assert.True(Of("centralized").Ratios.Min(ratio => ratio.Worst) < 0.95);
        Assert.Equal((1, 0), (Of(Contenders.GreedyPicks).Curve[0], Of(Contenders.GreedyPicks).Curve[^1]));
    }
}
