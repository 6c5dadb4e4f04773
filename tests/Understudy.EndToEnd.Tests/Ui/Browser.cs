using Microsoft.Playwright;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;
using Understudy.LocalHost.Azurite;
using Understudy.Primitives;

namespace Understudy.EndToEnd.Tests.Ui;

/// <summary>A tab of the Chromium that is on the PATH, with the errors that it has seen.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome"];

    public IPage Page => page;

    /// <summary>The rows of the table of picks.</summary>
    public ILocator Rows => page.Locator("#picks tbody tr");

    /// <summary>Uncaught exceptions, and breaches of the content security policy.</summary>
    public List<string> Errors { get; } = [];

    /// <summary>Skips the test without Chromium, except in CI.</summary>
    public static async Task<Browser> OpenAsync()
    {
        string? program = Names.Select(NodeTools.Find).FirstOrDefault(path => path is not null);
        const string Missing = "Chromium is not on the PATH.";
        Assert.SkipWhen(program is null && Environment.GetEnvironmentVariable("CI") != "true", Missing);
        Assert.True(program is not null, Missing);

        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--no-proxy-server", "--disable-quic"] }
        );
        var browser = new Browser(playwright, chromium, await chromium.NewPageAsync());
        browser.Page.SetDefaultTimeout((float)Wait.Limit.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Wait.Limit.TotalMilliseconds);
        browser.Page.PageError += (_, error) => browser.Errors.Add(error);
        browser.Page.Console += (_, message) =>
        {
            // The browser also logs each 4xx reply, which the page expects and shows.
            if (
                message.Type == "error"
                && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal)
            )
            {
                browser.Errors.Add(message.Text);
            }
        };
        return browser;
    }

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name });

    /// <summary>Opens the page of a data set that is ready.</summary>
    public async Task ShowAsync(DataSet set)
    {
        await page.GotoAsync($"{set.Api.Http.BaseAddress}ui#{set.Name}");
        await Rows.First.WaitForAsync();
    }

    /// <summary>Waits until the table shows these ids, in this order.</summary>
    public Task ExpectPicksAsync(IEnumerable<string> ids) =>
        Assertions.Expect(Rows.Locator("th bdi")).ToHaveTextAsync(ids);

    public async Task FilterAsync(string column, string test, string value)
    {
        await page.GetByLabel("Only where").SelectOptionAsync(column);
        await page.Locator("#filter-test").SelectOptionAsync(new SelectOptionValue { Label = test });
        await page.Locator("#filter-value").FillAsync(value);
        await page.Locator("#filter-value").PressAsync("Enter");
    }

    /// <summary>Presses a button that asks for a file, and chooses one.</summary>
    public async Task UploadAsync(string button, string name, byte[] content)
    {
        var chooser = await page.RunAndWaitForFileChooserAsync(() => Button(button).ClickAsync());
        await chooser.SetFilesAsync(
            new FilePayload
            {
                Name = name,
                MimeType = "text/csv",
                Buffer = content,
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
