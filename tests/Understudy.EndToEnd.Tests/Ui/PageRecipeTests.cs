using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Understudy.EndToEnd.Tests.Service;
using static Microsoft.Playwright.Assertions;

namespace Understudy.EndToEnd.Tests.Ui;

/// <summary>The recipe form, and the picks against the rules that it sets.</summary>
[Collection(nameof(SharedHost))]
public sealed class PageRecipeTests(SharedHost host)
{
    private static readonly string[] Regions = ["north", "south", "east"];
    private static readonly string[] Labels = ["red|green", "red", "green|blue", "blue|grey"];

    /// <summary>Shop s0 alone is on the island.</summary>
    private static readonly byte[] Shops = Encoding.UTF8.GetBytes(
        "id,region,kind,tags,x,y,z,people,price\n" + string.Concat(Enumerable.Range(0, 90).Select(Shop))
    );

    [Fact]
    public async Task Form_AimThatSaturates_GetsAnAlphaBelowTheShareOfRowsPicked()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await BuildAsync("""{ "size": "4%" }""");
        await browser.ShowAsync(set);

        await browser.Page.GetByLabel("Aim").SelectOptionAsync("saturated-coverage");
        var recipe = await ApplyAsync(browser, set);

        Assert.Equal(0.02, (double)recipe["objective"]!["alpha"]!);
    }

    [Fact]
    public async Task Form_ColumnsWeightsQuotasAndABudget_BecomeTheRecipeAndItsRules()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var set = await BuildAsync("""{ "size": 5 }""");
        await browser.ShowAsync(set);

        await page.GetByRole(AriaRole.Checkbox, new() { Name = "y", Exact = true }).UncheckAsync();
        await page.GetByRole(AriaRole.Checkbox, new() { Name = "z", Exact = true }).CheckAsync();
        await page.GetByLabel("Compare by").SelectOptionAsync("distance");
        await page.GetByLabel("Weigh rows by").SelectOptionAsync("people");
        var regions = await AddQuotaAsync(browser, 1, "region");
        await Field(regions, "At least").FillAsync("1");
        await Field(regions, "At most").FillAsync("2");
        var kinds = await AddQuotaAsync(browser, 2, "kind");
        await kinds.GetByText("Limits for one group").ClickAsync();
        await Field(kinds, "For the group").FillAsync("k1");
        await Field(kinds, "at least").FillAsync("2");
        await Field(kinds, "at most").FillAsync("3");
        await browser.Button("Add a budget").ClickAsync();
        await page.GetByLabel("Budget of").SelectOptionAsync("price");
        await page.GetByLabel("Total").FillAsync("20.5");
        var recipe = await ApplyAsync(browser, set);

        AssertJson(
            """{ "type": "facility-location", "columns": ["x", "z"], "metric": "distance", "demand": "people" }""",
            recipe["objective"]
        );
        AssertJson(
            """
            {
              "size": 5,
              "quotas": [
                { "column": "region", "min": 1, "each": 2 },
                { "column": "kind", "min": { "k1": 2 }, "except": { "k1": 3 } }
              ],
              "budget": { "column": "price", "total": 20.5 }
            }
            """,
            recipe["constraint"]
        );
        var picks = (await set.AnswerAsync())["items"]!.AsArray().Select(item => item!["fields"]!).ToArray();
        var spent = picks.Sum(fields => int.Parse((string)fields["price"]!, null));
        var ofKind = picks.Count(fields => (string?)fields["kind"] == "k1");
        await Expect(page.Locator("#rules")).ToContainTextAsync($"{spent} of 20.5 spent");
        await Expect(page.Locator("#rules li[title=k1]")).ToHaveTextAsync($"k1 {ofKind} 2 to 3");
        await Expect(page.Locator("#rules li[title=island]")).ToHaveTextAsync("island 1 1 to 2");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Form_AShareOfTheRowsInProportion_ReplacesAQuota()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await BuildAsync("""{ "size": 2, "quotas": [{ "column": "kind" }] }""");
        await browser.ShowAsync(set);

        await browser.Page.GetByRole(AriaRole.Textbox, new() { Name = "Picks" }).FillAsync("10%");
        await browser.Button("Remove quota 1").ClickAsync();
        var quota = await AddQuotaAsync(browser, 1, "region");
        await quota.GetByLabel("In proportion").CheckAsync();
        var recipe = await ApplyAsync(browser, set);

        AssertJson("""[{ "column": "region", "proportional": true }]""", recipe["constraint"]!["quotas"]);
        await Expect(browser.Rows).ToHaveCountAsync(9);
        await Expect(browser.Page.Locator("#rules")).ToContainTextAsync("Per region in proportion to the rows");
        await Expect(browser.Page.Locator("#rules li[title=south] b")).ToHaveTextAsync("3");
        await Expect(browser.Page.Locator("#rules li[title=south] small")).ToHaveTextAsync("exactly 3");
        await Expect(browser.Page.Locator("#rules li[title=north] small")).ToHaveTextAsync("2 to 3");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Form_ARecipeWithMoreThanItShows_LosesNothing()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        const string Recipe = """
            {
              "input": { "id": "id" },
              "objective": {
                "type": "mix", "normalize": true,
                "terms": [
                  { "type": "log-det", "columns": ["x..z"], "metric": "euclidean", "alpha": 3 },
                  { "type": "coverage", "column": "tags", "separator": "|", "weight": 0.5 }
                ]
              },
              "constraint": {
                "size": 4, "slots": { "column": "tags" }, "keep": ["s1"], "where": { "price": { "max": 6 } }
              },
              "deletions": 3, "epsilon": 0.4, "seed": 9007199254740993
            }
            """;
        var set = await host.NewDataSet().WithAsync(Recipe, Shops);
        var expected = (await set.StatusAsync())["recipe"]!;
        await browser.ShowAsync(set);
        await Expect(page.GetByLabel("Slots of")).ToHaveValueAsync("tags");
        await Expect(page.GetByRole(AriaRole.Checkbox, new() { Name = "y", Exact = true })).ToBeCheckedAsync();
        await Expect(page.Locator("#rules .groups b")).ToHaveTextAsync(["1", "1", "1", "1"]);
        await Expect(page.Locator("#rules")).ToContainTextAsync("price is at most 6");
        await Expect(browser.Button("Keep s1").First).ToBeDisabledAsync();

        var aim = page.GetByRole(AriaRole.Combobox, new() { Name = "Aim", Exact = true });
        await aim.SelectOptionAsync("");
        await aim.SelectOptionAsync("score");
        await aim.SelectOptionAsync("mix");
        await page.GetByLabel("Deletions to survive").FillAsync("4");
        var recipe = await ApplyAsync(browser, set);

        expected["deletions"] = 4;
        Assert.Equal(expected.ToJsonString(), recipe.ToJsonString());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Form_TextThatItCannotRead_IsLeftAlone()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await BuildAsync("""{ "size": 5 }""");
        await browser.ShowAsync(set);
        await browser.Page.GetByText("The whole recipe").ClickAsync();

        foreach (var text in new[] { "{ // mine\n}", "null", """{ "constraint": { "quotas": 3 } }""" })
        {
            await browser.Page.Locator("#recipe-text").FillAsync("""{ "deletions": 7 }""");
            await Expect(browser.Page.GetByLabel("Deletions to survive")).ToHaveValueAsync("7");
            await browser.Page.Locator("#recipe-text").FillAsync(text);
            await Expect(browser.Page.Locator("#recipe-fields input")).ToHaveCountAsync(0);
            await Expect(browser.Page.Locator("#recipe-text")).ToHaveValueAsync(text);
        }

        await browser.Button("Apply and summarize").ClickAsync();
        await Expect(browser.Page.Locator("#recipe-error")).ToContainTextAsync("quotas");
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Page_AMinimumThatHidingBreaks_IsListedAndMarked()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await BuildAsync("""{ "size": 5, "quotas": [{ "column": "region", "min": 1 }] }""");
        await browser.ShowAsync(set);

        await browser.Button("Hide s0").ClickAsync();

        await Expect(browser.Page.Locator("#caveats"))
            .ToContainTextAsync("Minimums not met: region 'island' has 0 of 1.");
        await Expect(browser.Page.Locator("#rules .over")).ToHaveTextAsync("island 0 at least 1");
        Assert.Empty(browser.Errors);
    }

    private static string Shop(int row) =>
        $"s{row},{(row == 0 ? "island" : Regions[row % 3])},k{row % 2},{Labels[row % 4]},"
        + $"{row % 10},{row / 10},{row * 7 % 11},{1 + (row % 5)},{1 + (row % 7)}\n";

    private static ILocator Field(ILocator part, string label) => part.GetByLabel(label, new() { Exact = true });

    private static async Task<ILocator> AddQuotaAsync(Browser browser, int number, string column)
    {
        await browser.Button("Add a quota").ClickAsync();
        var quota = browser.Page.GetByRole(AriaRole.Group, new() { Name = $"Quota {number}" });
        await Expect(quota.GetByLabel("Quota per")).ToBeFocusedAsync();
        await quota.GetByLabel("Quota per").SelectOptionAsync(column);
        return quota;
    }

    /// <summary>Gives the recipe of the new summary.</summary>
    private static async Task<JsonNode> ApplyAsync(Browser browser, DataSet set)
    {
        var before = await set.StatusAsync();
        await browser.Button("Apply and summarize").ClickAsync();
        return (await set.RebuiltAsync(before))["recipe"]!;
    }

    private static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());

    private Task<DataSet> BuildAsync(string constraint)
    {
        var recipe = $$"""
            {
              "input": { "id": "id" },
              "objective": { "type": "facility-location", "columns": ["x", "y"], "metric": "euclidean" },
              "constraint": {{constraint}}, "deletions": 4, "seed": 7
            }
            """;
        return host.NewDataSet().WithAsync(recipe, Shops);
    }
}
