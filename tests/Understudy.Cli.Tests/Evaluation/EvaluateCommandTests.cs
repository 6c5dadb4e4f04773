namespace Understudy.Cli.Tests.Evaluation;

public sealed class EvaluateCommandTests : IDisposable
{
    private const string Small = "evaluate towns.csv --size 3 --deletions 5 --seeds 2 --seed 7";

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Evaluate_AsJsonWithAPlot_ComparesEveryContenderUnderEveryPattern()
    {
        var report = shop.Run($"{Small} --quota region=1 --json --plot curve.png").Json;
        var results = report["results"]!
            .AsArray()
            .ToDictionary(result => ((string)result!["name"]!, (bool)result["rehearsed"]!), result => result!);

        Assert.Equal("[7,8]", report["seeds"]!.ToJsonString());
        Assert.Equal(1 + (2 * 4) + 2, results.Count);
        Assert.All(results.Values, result =>
            Assert.Equal(report["patterns"]!.AsArray().Count, result["ratios"]!.AsArray().Count)
        );
        double[] Means(bool rehearsed) =>
            [.. results[("centralized", rehearsed)]["ratios"]!.AsArray().Select(ratio => (double)ratio!["mean"]!)];

        // Polished picks cost well below greedy's among so few rows, and the last adversary is not rehearsed.
        Assert.All(Means(rehearsed: true)[..^1], mean => Assert.InRange(mean, 0.95, 1.3));
        Assert.True(Means(rehearsed: true)[^1] > Means(rehearsed: false)[^1]);
        Assert.Equal(0, (double)results[("greedy-picks", false)]["curve"]![5]!["ratio"]!);
        Assert.Equal("PNG"u8.ToArray(), shop.Read("curve.png")[1..4]);
    }

    [Fact]
    public void Evaluate_OneAlgorithmWithoutGroups_PrintsOnlyWhatApplies()
    {
        var outcome = shop.Run($"{Small} --algorithm exchange --plot curve.svg");

        Assert.Contains("exchange, rehearsed", outcome.Output);
        Assert.DoesNotContain("centralized", outcome.Output);
        Assert.DoesNotContain("group-most", outcome.Output);
        Assert.Contains("<svg", File.ReadAllText(shop.PathOf("curve.svg")));
    }

    [Fact]
    public void Evaluate_UnderABudget_LeavesOutTheAlgorithmsThatNeedAMatroid()
    {
        var results = shop.Run($"{Small} --budget lon=60 --min region=1 --json").Json["results"]!.AsArray();

        Assert.Equal(
            ["recompute", "centralized", "random-sample", "greedy-picks"],
            results.Select(result => (string)result!["name"]!).Distinct()
        );
    }

    [Theory]
    [InlineData("--seeds 0", "--seeds")]
    [InlineData("--plot curve.gif", ".png")]
    [InlineData("--algorithm streeming", "streaming")]
    public void Evaluate_WithABadOption_IsRefused(string option, string cause) =>
        shop.Run($"evaluate towns.csv {option}").AssertRefused(cause);
}
