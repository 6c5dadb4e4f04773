using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;

namespace Understudy.EndToEnd.Tests;

/// <summary>The examples of docs/tasks.md, run as they are written there, on made-up rows.</summary>
[Collection(nameof(SharedHost))]
public sealed class WorkedTaskTests(SharedHost host) : IDisposable
{
    private const int Count = 400;
    private const int Topics = 4;

    private readonly TempFolder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Depots_AreTownsWithARailwayAndServeEveryTown()
    {
        Write("towns.csv", "town,lat,lon,people,rail", row =>
            $"t{row},{random.Next(45, 55)},{random.Next(20)},{random.Next(9000)},{(row % 3 == 0 ? "yes" : "no")}"
        );

        var output = await RunAsync("## Site depots");

        var depots = Rows("served.csv").Select(cells => NumberOf(cells[1])).ToList();
        Assert.Equal((Count, 5), (depots.Count, depots.Distinct().Count()));
        Assert.All(depots, depot => Assert.Equal(0, depot % 3));
        Assert.Contains("km from a pick; no selection can be under", output);
    }

    [Fact]
    public async Task Shelf_IsFullOfRecentFilmsAndTwoOfAGenreAtMost()
    {
        Write("films.csv", "film,genre,year,v0,v1,v2,v3", row => $"f{row},g{row % 9},{1800 + row},{Vector(row)}");

        var output = await RunAsync("## Fill a shelf");

        var shelf = Regex.Matches(output, @" (f\d+) ").Select(match => NumberOf(match.Groups[1].Value)).ToList();
        Assert.Equal(12, shelf.Count(film => film >= 200));
        Assert.All(shelf.CountBy(film => film % 9), genre => Assert.InRange(genre.Value, 1, 2));
    }

    [Fact]
    public void Hits_InCSharp_HaveEveryTopic()
    {
        var (ids, scores, embeddings) = Hits();

        var mix = Objective.Mix(
            normalize: true,
            (1, Objective.FromScores(scores)),
            (1, Objective.Diversity(embeddings))
        );
        Answer top = new SelectionProblem(ids, mix, Constraint.Size(4)).SelectFromAll();

        Assert.Equal(Topics, top.Items.DistinctBy(pick => NumberOf(pick.Id) % Topics).Count());
        static string Bare(string code) => Regex.Replace(code, @"\s", "");
        var source = File.ReadAllText(
            Repository.PathOf($"tests/Understudy.EndToEnd.Tests/{nameof(WorkedTaskTests)}.cs")
        );
        Assert.Contains(Bare(Manual.Example("docs/tasks.md", "## Diversify")), Bare(source));
    }

    [Fact]
    public async Task Hits_InPython_HaveEveryTopic()
    {
        Assert.SkipWhen(await Manual.RunAsync("command -v python3 || true", folder) is "", "There is no Python here.");
        var (ids, scores, embeddings) = Hits();
        var hits = ids.Select(
            (id, hit) =>
                new
                {
                    id,
                    score = scores[hit],
                    embedding = embeddings[hit],
                }
        );
        File.WriteAllText(folder.PathOf("hits.json"), JsonSerializer.Serialize(hits));
        var script = Manual.Example("docs/tasks.md", "From any language");
        File.WriteAllText(
            folder.PathOf("rank.py"),
            script.Replace("http://127.0.0.1:7071/", host.Server.Address.ToString())
        );

        var output = await Manual.RunAsync("python3 rank.py", folder);

        Assert.Equal(Topics, output.Trim().Split(' ').DistinctBy(id => NumberOf(id) % Topics).Count());
    }

    [Fact]
    public async Task Panel_MatchesBothAgesAndRegions()
    {
        Write("people.csv", "person,age,region,q0,q1,q2,q3", row => $"p{row},a{row % 4},r{row % 5},{Vector(row / 7)}");

        await RunAsync("## Draw a proportional panel");

        var panel = Rows("panel.csv").Select(cells => NumberOf(cells[0])).ToList();
        Assert.Equal([10, 10, 10, 10], panel.CountBy(person => person % 4).Select(age => age.Value));
        Assert.Equal([8, 8, 8, 8, 8], panel.CountBy(person => person % 5).Select(region => region.Value));
    }

    [Fact]
    public async Task TrainingData_IsATenthAndHasEveryTopic()
    {
        Write("examples.csv", "example,v0,v1,v2,v3", row => $"e{row},{Vector(row)}");

        await RunAsync("## Pick training data");

        var chosen = Rows("chosen.csv").Select(cells => NumberOf(cells[0])).ToList();
        Assert.Equal((Count / 10, Topics), (chosen.Count, chosen.DistinctBy(example => example % Topics).Count()));
    }

    private static int NumberOf(string id) => int.Parse(id[1..], CultureInfo.InvariantCulture);

    /// <summary>The scores are logits, and those of the first topic are the highest.</summary>
    private (string[] Ids, double[] Scores, float[][] Embeddings) Hits()
    {
        int[] hits = [.. Enumerable.Range(0, 40)];
        return (
            Array.ConvertAll(hits, hit => $"h{hit}"),
            Array.ConvertAll(hits, hit => (hit % Topics == 0 ? -1 : -1.5) - (4 * random.NextDouble())),
            Array.ConvertAll(hits, hit => Array.ConvertAll(Vector(hit).Split(','), float.Parse))
        );
    }

    /// <summary>Near the axis of the row's topic.</summary>
    private string Vector(int row) =>
        string.Join(
            ',',
            Enumerable.Range(0, Topics).Select(axis => (axis == row % Topics ? 1000 : 0) + random.Next(100))
        );

    private void Write(string file, string header, Func<int, string> line) =>
        File.WriteAllLines(folder.PathOf(file), Enumerable.Range(0, Count).Select(line).Prepend(header));

    private IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(folder.PathOf(file)).Skip(1).Select(line => line.Split(','));

    private Task<string> RunAsync(string heading) => Manual.RunAsync(Manual.Example("docs/tasks.md", heading), folder);
}
