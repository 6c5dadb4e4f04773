using System.Collections.Concurrent;
using System.Text;
using Microsoft.Playwright;
using Understudy.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;
using static Understudy.EndToEnd.Tests.Service.DataSet;

namespace Understudy.EndToEnd.Tests.Ui;

public sealed class PageTests
{
    private const string Key = "page-key-0123456789";
    private const string Script = "<script>document.title='run'</script><img src=x onerror=alert(1)>";

    [Fact]
    public async Task Page_FromUploadToErasure_ShowsEachReplacement()
    {
        await using var browser = await Browser.OpenAsync();
        await using var server = await Server.StartAsync();
        var (page, rows) = (browser.Page, browser.Rows);
        await page.GotoAsync(server.Address.AbsoluteUri);

        await browser.UploadAsync(
            "Drop a file here",
            "airports.csv",
            File.ReadAllBytes(Repository.PathOf("samples/airports.csv"))
        );
        await Expect(page.Locator("#recipe-words")).ToContainTextAsync("latitude, longitude");
        await page.GetByRole(AriaRole.Textbox, new() { Name = "Picks" }).FillAsync("4");
        await browser.Button("Add a quota").ClickAsync();
        await page.GetByLabel("Quota per").SelectOptionAsync("state");
        await page.GetByLabel("Deletions to survive").FillAsync("10");
        await browser.Button("Apply and summarize").ClickAsync();
        await Expect(rows).ToHaveCountAsync(4);

        var served = await server.Api.GetAsync("datasets/airports/selection");
        Assert.Equal(Ids(served), await IdsAsync(rows));
        Assert.Equal(
            4,
            served["items"]!.AsArray().Select(item => (string?)item!["fields"]!["state"]).Distinct().Count()
        );
        await Expect(page.Locator("#facts")).ToContainTextAsync("km from a pick; no selection");
        await Expect(page.Locator("#facts")).Not.ToContainTextAsync("best possible");
        await Expect(page.Locator("#plot .pin")).ToHaveCountAsync(4);
        await Expect(page.Locator("#buckets rect").First).ToBeAttachedAsync();

        await HideAndUndoByKeyboardAsync(browser, server, Ids(served));
        await EraseAsync(browser, server, Ids(served)[0]);
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task Page_BehindAKeyOnAPhone_ExplainsAFailureAndShowsMarkupAsText()
    {
        await using var browser = await Browser.OpenAsync();
        await using var server = await Server.StartAsync(("UNDERSTUDY_KEY", Key));
        var page = browser.Page;
        await page.SetViewportSizeAsync(360, 740);
        var response = await page.GotoAsync($"{server.Address}api/ui");
        Assert.StartsWith("default-src 'none'; script-src 'self';", response!.Headers["content-security-policy"]);

        await UnlockAsync(browser, "not-the-key");
        await Expect(page.GetByText("refused that key")).ToBeVisibleAsync();
        await UnlockAsync(browser, Key);
        await browser.UploadAsync("Drop a file here", "places.csv", []);
        await Expect(page.Locator("#notices")).ToContainTextAsync("A file could not be used");

        string csv = $"id,name,latitude,longitude\na,{Script},10,20\nb,plain,11,21\nc,other,40,-3\n";
        await browser.UploadAsync("Upload a file", "places.csv", Encoding.UTF8.GetBytes(csv));
        await Expect(page.Locator("#picks td").GetByText(Script, new() { Exact = true })).ToBeVisibleAsync();
        await browser.Button("Hide <script>").ClickAsync();
        await Expect(page.Locator("#change")).ToContainTextAsync("Hid <script>");

        Assert.Equal(0, await page.Locator("main script, main img").CountAsync());
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await UploadInPartsAsync(browser, csv);
        Assert.Empty(browser.Errors);
    }

    private static async Task UploadInPartsAsync(Browser browser, string csv)
    {
        var note = new string('n', 100_000);
        var more = Enumerable.Range(0, 90).Select(row => $"r{row},{note},{row},{row}\n");
        var queries = new ConcurrentQueue<string>();
        browser.Page.Request += (_, request) => queries.Enqueue(new Uri(request.Url).Query);

        await browser.UploadAsync(
            "Add or replace a file",
            "places.csv",
            Encoding.UTF8.GetBytes(csv + string.Concat(more))
        );

        await Expect(browser.Page.Locator("#files")).ToContainTextAsync("93 rows");
        Assert.Equal(2, queries.Count(query => query.EndsWith("&parts=2", StringComparison.Ordinal)));
    }

    private static async Task HideAndUndoByKeyboardAsync(Browser browser, Server server, string[] shown)
    {
        var (page, rows) = (browser.Page, browser.Rows);
        await rows.First.GetByText("Hide").PressAsync("Enter");
        await Expect(page.Locator("#change")).ToContainTextAsync("stepped in");

        string[] expected = Ids(
            await server.Api.PostAsync("datasets/airports/selection", new { exclude = shown[..1] })
        );
        Assert.Equal(expected, await IdsAsync(rows));
        Assert.Equal(expected.Except(shown), await IdsAsync(page.Locator("#picks tr.came")));
        Assert.Equal(shown, Ids(await server.Api.GetAsync("datasets/airports/selection")));
        await Expect(rows.First.GetByText("Hide")).ToBeFocusedAsync();

        await browser.Button("Undo").PressAsync("Enter");
        await Expect(page.Locator("#change")).ToContainTextAsync("Restored");
        Assert.Equal(shown, await IdsAsync(rows));
    }

    private static async Task EraseAsync(Browser browser, Server server, string id)
    {
        var (page, rows) = (browser.Page, browser.Rows);
        await rows.Last.GetByText("Erase").ClickAsync();
        await browser.Button("Cancel").ClickAsync();
        await rows.First.GetByText("Erase").ClickAsync();
        await browser.Button("Erase for good").ClickAsync();
        await Expect(page.Locator(".receipts")).ToContainTextAsync("Erased from storage");

        var served = await server.Api.GetAsync("datasets/airports/selection");
        Assert.Equal(1, (int)served["deletions"]!["used"]!);
        Assert.DoesNotContain(id, Ids(served));
        Assert.Equal(Ids(served), await IdsAsync(rows));
        Assert.NotEmpty(await IdsAsync(page.Locator("#picks tr.came")));
    }

    private static async Task UnlockAsync(Browser browser, string key)
    {
        await browser.Page.GetByLabel("Key").FillAsync(key);
        await browser.Button("Unlock").ClickAsync();
    }

    private static Task<string[]> IdsAsync(ILocator rows) =>
        rows.EvaluateAllAsync<string[]>("rows => rows.map(row => row.dataset.id)");
}
