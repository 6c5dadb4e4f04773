using System.Net;
using System.Net.Sockets;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.LocalHost.Azurite;

namespace Understudy.EndToEnd.Tests.Hosting;

public sealed class ServeTests
{
    [Fact]
    public async Task Serve_StoppedOrKilled_KeepsWhatStorageAcknowledgedAndLeavesNoAzurite()
    {
        await using var server = await Server.StartAsync();
        foreach (
            var (name, end) in new (string, Func<Task<int>>)[]
            {
                ("stopped", server.StopAsync),
                ("killed", server.KillAsync),
            }
        )
        {
            await new TableClient(server.ConnectionString, "deletions").AddEntityAsync(new TableEntity("probe", name));
            await new BlobClient(server.ConnectionString, "datasets", name).UploadAsync(BinaryData.FromString(name));

            int exitCode = await end();
            await server.StartAgainAsync();

            Assert.True(exitCode == 0 || name == "killed" || OperatingSystem.IsWindows(), server.Log);
            Assert.True(
                (
                    await new TableClient(server.ConnectionString, "deletions").GetEntityIfExistsAsync<TableEntity>(
                        "probe",
                        name
                    )
                ).HasValue
            );
            Assert.Equal(
                name,
                (
                    await new BlobClient(server.ConnectionString, "datasets", name).DownloadContentAsync()
                ).Value.Content.ToString()
            );
        }

        await server.KillAsync();
        await Wait.UntilAsync("Azurite to follow its host", () =>
            !File.Exists(Path.Combine(server.DataDirectory, "azurite.pid"))
        );
    }

    [Fact]
    public async Task Serve_WhileRunning_RefusesOtherSitesAndASecondHostOnItsDirectory()
    {
        await using var server = await Server.StartAsync();

        var foreign = await server.Api.SendAsync(HttpMethod.Get, "health", null, ("Origin", "https://other.example"));
        var rebound = await server.Api.SendAsync(HttpMethod.Get, "health", null, ("Host", "other.example"));
        using var root = await server.Api.Http.GetAsync(server.Address);

        Assert.Equal((HttpStatusCode.Forbidden, HttpStatusCode.Forbidden), (foreign.Status, rebound.Status));
        Assert.Equal("/api/ui", root.Headers.Location?.OriginalString);
        await AssertRefusedAsync(
            1,
            "is in use by another 'understudy serve'",
            ["--port", "0", "--data-dir", server.DataDirectory]
        );
        await server.Api.GetAsync("health");
    }

    [Fact]
    public async Task Serve_OnATakenPort_NamesThePort()
    {
        using var folder = new TempFolder();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        int port = ((IPEndPoint)listener.LocalEndpoint).Port;

        await AssertRefusedAsync(1, $"Port {port} is in use", ["--port", $"{port}", "--data-dir", folder.Path]);
    }

    [Fact]
    public async Task Serve_WithoutNode_SaysWhatToInstall()
    {
        using var folder = new TempFolder();

        await AssertRefusedAsync(1, "needs Node.js", ["--port", "0", "--data-dir", folder.Path], ("PATH", folder.Path));
    }

    [Fact]
    public async Task Serve_WhenNpmFails_PassesOnItsReasonAndKeepsNoHalfInstall()
    {
        using var folder = new TempFolder();
        string cache = folder.PathOf("cache");
        Directory.CreateDirectory(
            Path.Combine(cache, $"azurite-{AzuriteInstaller.Version}.partial-cut-short", "node_modules", "azurite")
        );
        (string, string)[] offline =
        [
            (AzuriteInstaller.CacheVariable, cache),
            ("npm_config_offline", "true"),
            ("npm_config_cache", folder.PathOf("npm")),
        ];

        await AssertRefusedAsync(1, "ENOTCACHED", ["--port", "0", "--data-dir", folder.PathOf("data")], offline);

        Assert.Empty(Directory.GetDirectories(cache));
    }

    [Theory]
    [InlineData("--port", "70000", "--port must be a number")]
    [InlineData("--address", "somewhere", "--address must be an IP address")]
    [InlineData("--storage", "nonsense", "--storage must be the connection string")]
    [InlineData("--data-dir", "", "--data-dir is empty")]
    public Task Serve_WithABadOption_ExitsWith2(string option, string value, string reason) =>
        AssertRefusedAsync(2, reason, option == "--port" ? [option, value] : ["--port", "0", option, value]);

    private static async Task AssertRefusedAsync(
        int exitCode,
        string reason,
        string[] options,
        params (string, string)[] environment
    )
    {
        await using var serve = CommandProcess.Understudy(["serve", .. options], environment);

        Assert.Equal(exitCode, await serve.ExitAsync());
        Assert.Contains(reason, serve.Log);
    }
}
