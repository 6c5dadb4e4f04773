using System.Net;
using Azure.Storage.Blobs;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.LocalHost;
using static Understudy.EndToEnd.Tests.Hosting.ProbeFunctions;

namespace Understudy.EndToEnd.Tests.Hosting;

public sealed class TriggerTests(TriggerTests.ProbeHost host) : IClassFixture<TriggerTests.ProbeHost>
{
    [Theory]
    [InlineData("Zürich \"東京\"\n", 7)]
    [InlineData("2026-01-02T03:04:05.000+02:00", long.MaxValue)]
    [InlineData("", ulong.MaxValue - 2)]
    public async Task Orchestration_FanningOut_PassesPayloadsUnchanged(string text, ulong number)
    {
        var notes = (await host.Api.PostAsync("run/FanOut", new Note(text, number))).AsArray();

        Assert.Equal(
            [new(text, number), new(text, number + 1), new(text, number + 2)],
            notes.Select(note => new Note((string)note!["Text"]!, (ulong)note["Number"]!))
        );
    }

    [Fact]
    public async Task Activity_ThatThrows_IsRetriedAndShowsItsOrchestratorTheTypeAndMessage()
    {
        var failure = await host.Api.PostAsync("run/Retry", new Note("line 3:\nStack: no number", 0));

        Assert.Equal(
            ["System.FormatException", "line 3:\nStack: no number"],
            failure.AsArray().Select(text => (string?)text)
        );
        Assert.Equal(2, Events.Count(seen => seen == "attempt"));
    }

    [Fact]
    public async Task BlobTrigger_OfBlobsInQuickSuccession_FiresForEach()
    {
        foreach (string name in new[] { "set/plain.csv", "set/ä b+%20#?.csv", "set/deep/er.csv" })
        {
            await new BlobClient(host.Storage.ConnectionString, "uploads", name).UploadAsync(
                BinaryData.FromString("x")
            );

            await Wait.UntilAsync($"the trigger of {name}", () => Events.Contains(name));
        }
    }

    [Fact]
    public async Task BlobTrigger_AfterItsListenerFailed_StartsAgain()
    {
        var uploads = new BlobContainerClient(host.Storage.ConnectionString, "uploads");
        await uploads.DeleteAsync();

        // Only a listener that starts makes the container.
        await Wait.UntilAsync("a new listener", async () => await uploads.ExistsAsync());
        await uploads.UploadBlobAsync("set/later.csv", BinaryData.FromString("x"));

        await Wait.UntilAsync("its trigger", () => Events.Contains("set/later.csv"));
    }

    [Fact]
    public Task TimerTrigger_EverySecond_FiresAgainAndAgain() =>
        Wait.UntilAsync("two ticks", () => Events.Count(seen => seen == "TimerInfo") >= 2);

    [Theory]
    [InlineData("crash?secret", HttpStatusCode.InternalServerError)]
    [InlineData("nowhere", HttpStatusCode.NotFound)]
    [InlineData("run/FanOut", HttpStatusCode.MethodNotAllowed)]
    public async Task Request_ThatNoFunctionAnswers_GetsAProblemDocument(string route, HttpStatusCode expected)
    {
        var reply = await host.Api.SendAsync(HttpMethod.Get, route);

        Assert.Equal((expected, "application/problem+json"), (reply.Status, reply.MediaType));
        Assert.NotEmpty((string)reply.Json["detail"]!);
        Assert.DoesNotContain("secret", reply.Text);
    }

    public sealed class ProbeHost : IAsyncLifetime
    {
        private LocalService service = null!;

        public Emulator Storage { get; private set; } = null!;

        public ApiClient Api { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Storage = await Emulator.StartAsync();
            var options = new ServeOptions(
                new IPEndPoint(IPAddress.Loopback, 0),
                Storage.DataDirectory,
                Storage.ConnectionString
            );
            service = await LocalService.StartAsync(
                options,
                Console.Error.WriteLine,
                CancellationToken.None,
                [typeof(ProbeFunctions)]
            );
            Api = new ApiClient(service.Address);
        }

        public async ValueTask DisposeAsync()
        {
            Api.Dispose();
            await service.DisposeAsync();
            await Storage.DisposeAsync();
        }
    }
}
