using System.Net;
using System.Text.Json.Nodes;
using Understudy.EndToEnd.Tests.Service;
using static Microsoft.Playwright.Assertions;

namespace Understudy.EndToEnd.Tests.Ui;

/// <summary>Keeping, filtering, resizing and paging, each against what the service answers.</summary>
[Collection(nameof(SharedHost))]
public sealed class PageQuestionTests(SharedHost host)
{
    private static readonly Row[] Rows = Sample.Rows(600, seed: 31);

    [Fact]
    public async Task Page_KeepingFilteringAndResizing_ShowsTheServicesAnswersAndOutlastsAReload()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var set = await host.BuildAsync(Rows);
        var plain = await set.PicksAsync();
        string[] keep = [plain[^1]];
        var groups = Rows.Select(row => row.Group).Distinct().Except([GroupOf(keep[0])]).Take(4).ToArray();
        await browser.ShowAsync(set);

        await browser.Button($"Keep {keep[0]}").ClickAsync();
        await Expect(browser.Button($"Keep {keep[0]}")).ToHaveAttributeAsync("aria-pressed", "true");
        await browser.FilterAsync("group", "is", string.Join(", ", groups));
        var filtered = await PicksAsync(set, new { keep, where = new { group = groups } });
        await browser.ExpectPicksAsync(filtered);
        Assert.Equal(groups.Append(GroupOf(keep[0])).Order(), filtered.Select(GroupOf).Order());

        await browser.FilterAsync("x", "is at least", "1");
        await Expect(page.Locator("#filters")).ToContainTextAsync("x is at least 1");
        await browser.FilterAsync("x", "is at most", "5.5");
        await Expect(page.Locator("#filters")).ToContainTextAsync("x is from 1 to 5.5");
        await ResizeAsync(browser, 3);
        var x = new { min = 1, max = 5.5 };
        var narrowed = await PicksAsync(
            set,
            new
            {
                keep,
                where = new { group = groups, x },
                size = 3,
            }
        );
        await browser.ExpectPicksAsync(narrowed);
        await page.ReloadAsync();
        await browser.ExpectPicksAsync(narrowed);

        await browser.Button("Remove the filter group").ClickAsync();
        await browser.ExpectPicksAsync(
            await PicksAsync(
                set,
                new
                {
                    keep,
                    where = new { x },
                    size = 3,
                }
            )
        );
        await browser.Button("Start over").ClickAsync();
        await browser.ExpectPicksAsync(plain);
        await Expect(page.Locator("#picks [aria-pressed=true]")).ToHaveCountAsync(0);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Page_PagingOn_LeavesOutAllPicksShownSoFarButTheKeptOne()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await host.BuildAsync(Rows);
        var first = await set.PicksAsync();
        var second = await PicksAsync(set, new { exclude = first });
        string[] keep = [second[0]];
        await browser.ShowAsync(set);
        await Expect(browser.Button("Previous page")).ToBeDisabledAsync();

        await browser.Button("Next page").ClickAsync();
        await browser.ExpectPicksAsync(second);
        await browser.Button($"Keep {keep[0]}").ClickAsync();
        var secondWithKept = await PicksAsync(set, new { keep, exclude = first });
        await browser.Button("Next page").ClickAsync();

        var third = await PicksAsync(set, new { keep, exclude = first.Union(secondWithKept).Except(keep) });
        await browser.ExpectPicksAsync(third);
        Assert.Equal(keep, third.Intersect(first.Union(secondWithKept)));
        await Expect(browser.Page.Locator("#page-number")).ToHaveTextAsync("Page 3");
        await browser.Button("Previous page").ClickAsync();
        await browser.ExpectPicksAsync(secondWithKept);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Page_ARequestThatCannotBeMet_NamesTheCause()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        var set = await host.BuildAsync(Rows);
        var refusal = await set.Api.SendAsync(HttpMethod.Post, $"{set.Route}/selection", new { size = 99 });
        var five = await PicksAsync(set, new { size = 5 });
        Assert.Equal(HttpStatusCode.BadRequest, refusal.Status);
        await browser.ShowAsync(set);
        await ResizeAsync(browser, 5);
        await browser.ExpectPicksAsync(five);

        await ResizeAsync(browser, 99);
        await Expect(page.Locator("#trouble")).ToContainTextAsync((string)refusal.Json["detail"]!);
        await Expect(page.GetByLabel("Picks to show")).ToHaveValueAsync("5");
        await browser.ExpectPicksAsync(five);

        // A new recipe can also refuse a request that stood.
        await set.RebuiltAsync(await set.Api.PutAsync(set.Route, Sample.Recipe("""{ "constraint": { "size": 3 } }""")));
        await Expect(page.Locator("#caveats")).ToContainTextAsync("so it was cleared. The size 5 is above");
        await browser.ExpectPicksAsync(await set.PicksAsync());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Page_APickFromTheReserve_SaysSoAndDrawsIt()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await host.BuildAsync(Rows);
        var outside = await OutsideTheSummaryAsync(set);
        await browser.ShowAsync(set);

        await browser.FilterAsync("id", "is", outside);

        await browser.ExpectPicksAsync([outside]);
        await Expect(browser.Page.Locator("#caveats")).ToContainTextAsync("The reserve answered.");
        await Expect(browser.Page.Locator($"#plot .pin[data-id={outside}]")).ToBeVisibleAsync();
        Assert.Empty(browser.Errors);

        await set.DeleteAsync(outside);
        Assert.DoesNotContain(outside, (await set.Api.GetAsync($"{set.Route}/picture?reserve=true")).ToJsonString());
    }

    [Fact]
    public async Task Page_WithoutAReserve_SaysThatTheAnswerIsShort()
    {
        await using var browser = await Browser.OpenAsync();
        var set = await host.BuildAsync(Rows, """{ "reserve": 0 }""");
        var outside = await OutsideTheSummaryAsync(set);
        await browser.ShowAsync(set);
        await Expect(browser.Page.Locator("#caveats")).ToBeEmptyAsync();

        await browser.FilterAsync("id", "is", outside);

        await Expect(browser.Page.Locator("#caveats")).ToContainTextAsync("fewer picks than were asked for");
        await Expect(browser.Page.Locator("#picks")).ToContainTextAsync("No row is left to pick.");
        await Expect(browser.Button("Next page")).ToBeDisabledAsync();
        Assert.Empty(browser.Errors);
    }

    private static string GroupOf(string id) => Rows.Single(row => row.Id == id).Group;

    private static async Task<string[]> PicksAsync(DataSet set, object request) =>
        DataSet.Ids(await set.AskAsync(request));

    private static async Task<string> OutsideTheSummaryAsync(DataSet set)
    {
        var points = (JsonArray)(await set.Api.GetAsync($"{set.Route}/picture"))["points"]!;
        return Rows.Select(row => row.Id).Except(points.Select(point => (string)point!["id"]!)).First();
    }

    private static async Task ResizeAsync(Browser browser, int size)
    {
        await browser.Page.GetByLabel("Picks to show").FillAsync($"{size}");
        await browser.Page.GetByLabel("Picks to show").PressAsync("Enter");
    }
}
