using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;
using static Microsoft.Playwright.Assertions;

namespace Understudy.EndToEnd.Tests.Ui;

/// <summary>How the page tells of an answer: its words, its table, its picture and its CSV.</summary>
[Collection(nameof(SharedHost))]
public sealed partial class PageAnswerTests(SharedHost host)
{
    private const string OnTheGlobe = """
        {
          "input": { "id": "name" },
          "objective": { "type": "facility-location", "columns": ["latitude", "longitude"], "metric": "geo" },
          "constraint": { "size": 4 }, "deletions": 2
        }
        """;

    [Fact]
    public async Task Page_Airports_LeadsWithKilometresAndShowsWhatEachPickStandsFor()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var airports = File.ReadLines(Repository.PathOf("samples/airports.csv")).Take(400);
        var set = await BuildAsync(File.ReadAllText(Repository.PathOf("samples/airports.json")), airports);
        var answer = await set.AnswerAsync();
        var represented = answer["items"]!.AsArray().Select(item => (double)item!["represents"]!).ToArray();
        await browser.ShowAsync(set);

        var lead = Kilometres().Match(await page.Locator(".fact p").First.InnerTextAsync());
        Assert.True(lead.Success);
        Assert.Equal((double)answer["cost"]!, NumberIn(lead.Groups[1]), tolerance: 0.051);
        Assert.InRange((double)answer["costFloor"]! - NumberIn(lead.Groups[2]), 0, 0.1);
        await Expect(page.Locator("#facts")).ToContainTextAsync("Measured on all remaining rows");

        await Expect(page.Locator("td.represents")).ToHaveTextAsync(represented.Select(rows => $"{rows:0}"));
        var radii = await page.Locator("#plot .disc")
            .EvaluateAllAsync<double[]>("all => all.map(d => d.r.baseVal.value)");
        Assert.Equal(represented.Length, radii.Length);
        Assert.All(radii.Zip(represented), disc =>
            Assert.Equal(disc.Second / represented[0], Math.Pow(disc.First / radii[0], 2), tolerance: 0.001)
        );
        Assert.Empty(browser.Errors);
    }

    [Theory]
    [InlineData("""{ "type": "facility-location", "columns": ["x..z"], "metric": "euclidean" }""", "pick is about")]
    [InlineData("""{ "type": "facility-location", "columns": ["x..z"], "metric": "cosine" }""", "best possible")]
    [InlineData("""{ "type": "facility-location", "columns": ["x"], "metric": "distance", "within": 1 }""", "within 1")]
    public async Task Page_AnEstimatedAnswer_ClaimsNoProof(string objective, string lead)
    {
        await using var browser = await Browser.OpenAsync();
        var set = await host.BuildAsync(Sample.Rows(400, seed: 32), $$"""{ "objective": {{objective}} }""");
        Assert.True((bool)(await set.AnswerAsync())["estimated"]!);

        await browser.ShowAsync(set);

        await Expect(browser.Page.Locator(".fact p").First).ToContainTextAsync(lead);
        var facts = await browser.Page.Locator("#facts").InnerTextAsync();
        Assert.Contains("on a sample of the rows", facts);
        Assert.DoesNotContain("proven", facts, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("no selection can", facts);
        await Expect(browser.Page.Locator("#plot .world")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Map_PlacesAroundTheDateLine_StandOnLandOrSeaAsTheyShould()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var hosts = new ConcurrentBag<string>();
        page.Request += (_, request) => hosts.Add(new Uri(request.Url).Authority);
        string[] places =
        [
            "name,latitude,longitude",
            "Alice Springs,-23.7,133.9",
            "Chukotka,66.8,-177",
            "Denver,39.7,-105",
            "Pacific,10,-150",
        ];
        await browser.ShowAsync(await BuildAsync(OnTheGlobe, places));

        await Expect(page.Locator("#legend")).ToContainTextAsync("Natural Earth");
        var onLand = await page.EvaluateAsync<string[]>(
            """
            [...document.querySelectorAll('.pin')]
              .filter((pin) => [...document.querySelectorAll('.land')].some((land) =>
                land.isPointInFill(new DOMPoint().matrixTransform(land.getCTM().inverse().multiply(pin.getCTM())))))
              .map((pin) => pin.dataset.id)
            """
        );

        Assert.Equal(["Alice Springs", "Chukotka", "Denver"], onLand.Order());
        await Expect(page.Locator("#plot .pin")).ToHaveCountAsync(4);
        await Expect(page.Locator("#plot .borders").First).ToBeAttachedAsync();
        Assert.Equal([host.Server.Address.Authority], hosts.Distinct());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Table_FilmsWithVectors_ShowsWholeTitlesAndNoCoordinates()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var films = Enumerable
            .Range(0, 20)
            .Select(row => $"{row},The Long and Winding Title of a Film that Goes On {row},Drama,{row},{row % 3},1");
        const string Recipe = """{ "objective": { "type": "facility-location", "columns": ["v0..v2"] } }""";
        await browser.ShowAsync(await BuildAsync(Recipe, films.Prepend("movieId,title,genres,v0,v1,v2")));

        await Expect(page.Locator("#picks thead th"))
            .ToHaveTextAsync(["#", "movieId", "title", "genres", "Stands for", "Actions"]);
        var isCut = await page.Locator("td.name bdi")
            .EvaluateAllAsync<bool[]>(
                "all => all.map(it => it.scrollHeight > it.clientHeight + 2 || it.scrollWidth > it.clientWidth)"
            );
        Assert.Equal(new bool[10], isCut);

        await page.GetByLabel("All columns").CheckAsync();
        await Expect(page.GetByRole(AriaRole.Columnheader, new() { Name = "v2" })).ToBeAttachedAsync();
    }

    [Fact]
    public async Task Download_CellsWithQuotesAndFormulas_AreQuotedAndGuarded()
    {
        await using var browser = await Browser.OpenAsync();
        string[] cells = ["say \"hi\", Zoë", "two\nlines", "=1+1", "@SUM(A1)", "-2+3", "+cmd|x", "-1.5", "a;=b"];
        var rows = cells.Select(
            (cell, row) =>
                new JsonObject
                {
                    ["id"] = $"r{row}",
                    ["=note"] = cell,
                    ["gain"] = 8 - row,
                }
        );
        const string Recipe = """{ "input": { "id": "id" }, "objective": { "type": "score", "column": "gain" } }""";
        var lines = Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(row => row.ToJsonString())));
        var set = await host.NewDataSet().WithAsync(Recipe, lines, "rows.jsonl");
        await browser.ShowAsync(set);

        var download = await browser.Page.RunAndWaitForDownloadAsync(() => browser.Button("Download CSV").ClickAsync());

        string[] expected =
        [
            "\uFEFFid,pick_gain,'=note,gain",
            "r0,8,\"say \"\"hi\"\", Zoë\",8",
            "r1,7,\"two\nlines\",7",
            "r2,6,'=1+1,6",
            "r3,5,'@SUM(A1),5",
            "r4,4,'-2+3,4",
            "r5,3,'+cmd|x,3",
            "r6,2,-1.5,2",
            "r7,1,\"a;=b\",1",
            "",
        ];
        Assert.Equal($"{set.Name}-picks.csv", download.SuggestedFilename);
        Assert.Equal(expected, Encoding.UTF8.GetString(File.ReadAllBytes(await download.PathAsync())).Split("\r\n"));

        // A value with a comma is quoted in a filter too.
        await browser.FilterAsync("=note", "is", "\"say \"\"hi\"\", Zoë\", -1.5");
        await browser.ExpectPicksAsync(["r0", "r6"]);
        Assert.Empty(browser.Errors);
    }

    private static double NumberIn(Group words) => double.Parse(words.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^On average ([\d.]+) km from a pick; no selection can be under ([\d.]+)\.$")]
    private static partial Regex Kilometres();

    private Task<DataSet> BuildAsync(string recipe, IEnumerable<string> lines) =>
        host.NewDataSet().WithAsync(recipe, Encoding.UTF8.GetBytes(string.Join('\n', lines)));
}
