using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Understudy.Data;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;

namespace Understudy.EndToEnd.Tests;

/// <summary>The README's examples, run as they are written there.</summary>
[Collection(nameof(SharedHost))]
public class ReadmeTests(SharedHost host)
{
    private static readonly string[] Deleted = ["7K0", "LAS"];

    [Fact]
    public async Task Command_PrintsTenPicksWithoutTheDeleted()
    {
        var table = await RunAsync(Example("**Command.**"));

        Assert.Equal(10, table.Split('\n').Count(line => line.Contains("USA", StringComparison.Ordinal)));
        Assert.DoesNotContain(Deleted, id => table.Contains($" {id} ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Curl_EndsWithTenPicksAndAReceipt()
    {
        var replies = await RunAsync(
            Example("**Service.**")
                .Replace("http://127.0.0.1:7071/", host.Server.Address.ToString(), StringComparison.Ordinal)
        );
        await host.Server.Api.SendAsync(HttpMethod.Delete, "datasets/airports");

        var answer = JsonNode.Parse(replies[replies.LastIndexOf("{\"items\"", StringComparison.Ordinal)..])!;
        AssertHubs([
            .. answer["items"]!.AsArray().Select(item => ((string)item!["id"]!, (string)item["fields"]!["state"]!)),
        ]);
        Assert.NotNull(answer["receipt"]);
    }

    [Fact]
    public void CSharp_GivesTenPicksWithoutTheDeleted()
    {
        var recipe = Recipe.Parse(File.ReadAllText(Repository.PathOf("samples/airports.json")));
        Summary summary = DataSource.FromFile(Repository.PathOf("samples/airports.csv")).Summarize(recipe);
        Answer answer = summary.Select(exclude: ["7K0", "LAS"]);

        AssertHubs([.. answer.Items.Select(item => (item.Id, item.Fields["state"]))]);
        var source = File.ReadAllText(Repository.PathOf($"tests/Understudy.EndToEnd.Tests/{nameof(ReadmeTests)}.cs"));
        var tested = Regex.Replace(source, @"Repository\.PathOf\((""samples.*?"")\)", "$1");
        Assert.All(Example("**C#.**").Split('\n'), line => Assert.Contains(line, tested, StringComparison.Ordinal));
    }

    private static string Example(string after) => Manual.Example("README.md", after);

    private static void AssertHubs((string Id, string State)[] picks)
    {
        Assert.Equal(10, picks.DistinctBy(pick => pick.State).Count());
        Assert.Empty(picks.Select(pick => pick.Id).Intersect(Deleted));
    }

    private static async Task<string> RunAsync(string script)
    {
        using var folder = new TempFolder();
        Directory.CreateSymbolicLink(Path.Combine(folder.Path, "samples"), Repository.PathOf("samples"));
        return await Manual.RunAsync(script, folder);
    }
}
