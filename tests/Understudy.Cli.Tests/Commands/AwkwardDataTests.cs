using System.Globalization;
using System.IO.Compression;

namespace Understudy.Cli.Tests.Commands;

/// <summary>
/// Files on which single precision, a stale total or a dear row once made a number of the answer false.
/// </summary>
public sealed class AwkwardDataTests : IDisposable
{
    private const string Plane = "--id id --columns x,y --scale none --seed 1";

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    /// <param name="reachable">The cost that is reached when the far rows lie nearer.</param>
    [Theory]
    [InlineData("far-row", 21, 0.0079)]
    [InlineData("two-towns", 40, 7745)]
    public void Select_OfRowsFarApart_TellsTheirCostAndAssignsEachToItsNearest(string name, int size, double reachable)
    {
        var points = Unpack(name);
        var recipe = $"data.csv {Plane} --metric euclidean --size {size}";

        var fromData = shop.Run($"select {recipe} --json --assign assigned.csv");
        shop.Run($"summarize {recipe} --out data.summary");

        foreach (var outcome in (Outcome[])[fromData, shop.Run("select data.summary --json")])
        {
            var nearest = Nearest(points, outcome.Picks);
            var cost = nearest.Values.Average(distance => distance * distance);
            Assert.Equal(1, (double)outcome.Json["cost"]! / cost, 1e-9);
            Assert.Equal(1, (double)outcome.Json["farthest"]! / nearest.Values.Max(), 1e-9);
            Assert.InRange(cost, 0, 1.01 * reachable);
            Assert.InRange((double)outcome.Json["costFloor"]!, 0.98 * cost, reachable);
            Assert.DoesNotMatch("adds? nothing|No bound", outcome.Errors);
        }

        var least = Nearest(points, fromData.Picks);
        Assert.All(Lines("assigned.csv"), cells =>
            Assert.Equal(least[cells[0]], Distance(points[cells[0]], points[cells[1]]))
        );
    }

    /// <param name="optimum">By an integer program.</param>
    [Theory]
    [InlineData("0.05", 99)]
    [InlineData("0.1", 224)]
    public void Select_WithinMetresInCitiesFarApart_CoversWhatItTells(string radius, int optimum)
    {
        Unpack("geo-within");

        const string Places = "data.csv --id id --columns latitude,longitude --size 10";
        var answer = shop.Run($"select {Places} --within {radius} --json --assign assigned.csv").Json;

        var covered = Lines("assigned.csv").Count(cells => Number(cells[2]) <= Number(radius));
        Assert.Equal((optimum, optimum, true), (covered, (int)answer["value"]!, (bool)answer["optimal"]!));
    }

    [Fact]
    public void Select_WhereALargeNumberMeansNoRoute_FindsAndProvesTheOptimum()
    {
        Unpack("unreachable-big-number");

        var outcome = shop.Run("select data.csv --id site --metric precomputed --columns z* --size 4 --json");

        Assert.Equal(["site07", "site08", "site09", "site11"], outcome.Picks.Order());
        Assert.Equal(11.275, (double)outcome.Json["cost"]!, 1e-9);
        Assert.True((bool)outcome.Json["optimal"]!);
    }

    [Theory]
    [InlineData("--size 1 --polish false")]
    [InlineData("--size 2")]
    public void Select_WhereNoAllowedRowLiesNearTheDemand_PutsTheNearestFirstWithAGain(string flags)
    {
        Unpack("target-gains-zero");
        var recipe = $"data.csv --id id --columns x,y --demand t --where t=0 {flags}";
        shop.Run($"summarize {recipe} --out data.summary");

        var fromData = shop.Run($"select {recipe} --json").Json["items"]![0]!;
        var fromSummary = shop.Run("select data.summary --json").Json["items"]![0]!;

        Assert.Equal(("near", "near"), ((string?)fromData["id"], (string?)fromSummary["id"]));
        Assert.True((double)fromData["gain"]! > 0);
        Assert.Equal((double)fromData["gain"]!, (double)fromSummary["gain"]!, 1e-6);
    }

    [Fact]
    public void Erase_OfAFarClusterAndItsPick_MovesThePickToWhereItServes()
    {
        var points = Unpack("erase-stale-merit");
        string[] cluster = [.. Enumerable.Range(400, 20).Select(row => $"r{row}")];
        shop.Run($"summarize data.csv {Plane} --metric distance --size 3 --out data.summary");

        shop.Run($"erase data.summary {string.Join(' ', cluster)}");

        // 2.286 is what selecting from the surviving rows reaches.
        var outcome = shop.Run("select data.summary --json");
        var cost = Nearest(points, outcome.Picks).ExceptBy(cluster, row => row.Key).Average(row => row.Value);
        Assert.Equal(cost, (double)outcome.Json["cost"]!, 1e-9);
        Assert.InRange(cost, 2.28, 1.02 * 2.286);
    }

    [Fact]
    public void Select_UnderABudgetThatMostRowsExceedAlone_ProvesNearlyTheOptimum()
    {
        var rows = Unpack("budget-loose-atleast");

        var outcome = shop.Run("select data.csv --id id --objective score --column s --size 20 --budget c=30 --json");

        Assert.InRange((double)outcome.Json["atLeast"]!, 0.99, 1);
        Assert.Equal(outcome.Picks.Sum(id => rows[id][1]), (double)outcome.Json["spent"]!, 1e-9);
    }

    [Fact]
    public void Select_ForPeople_GivesDistancesByCostAloneAndEndsCsvWithWhatEachStandsFor()
    {
        var table = shop.Run("select towns.csv --size 3 --plan");
        var csv = shop.Run("select towns.csv --size 3 --csv").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains("km from a pick", table.Output);
        Assert.Contains("The farthest is", table.Output);
        Assert.DoesNotContain("best possible", table.Output);
        Assert.Contains("Solver: greedy, then swaps", table.Errors);
        Assert.EndsWith(",represents", csv[0].TrimEnd());
        Assert.Equal(60, csv[1..].Sum(line => Number(line.Split(',')[^1])));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double Distance(double[] from, double[] to) => double.Hypot(from[0] - to[0], from[1] - to[1]);

    private static Dictionary<string, double> Nearest(Dictionary<string, double[]> points, string[] picks) =>
        points.ToDictionary(row => row.Key, row => picks.Min(pick => Distance(row.Value, points[pick])));

    private IEnumerable<string[]> Lines(string name) =>
        File.ReadLines(shop.PathOf(name)).Skip(1).Select(line => line.Split(','));

    /// <summary>Writes a fixture as data.csv, and gives each row's numbers by its id.</summary>
    private Dictionary<string, double[]> Unpack(string name)
    {
        using var packed = File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Fixtures", $"{name}.csv.gz"));
        using var text = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        shop.Write("data.csv", text.ReadToEnd());
        return Lines("data.csv").ToDictionary(cells => cells[0], cells => Array.ConvertAll(cells[1..], Number));
    }
}
