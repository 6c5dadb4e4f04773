using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Understudy.LocalHost;
using Understudy.LocalHost.Http;

namespace Understudy.Cli.Hosting;

/// <summary>Calls the routes of one data set, as any client of the service would.</summary>
internal sealed class DataSetClient(Uri service, string name, CancellationToken cancellation) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(150);

    private readonly HttpClient http = new() { BaseAddress = service };

    public async Task<JsonNode> CallAsync(HttpMethod method, string route, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(method, $"api/datasets/{name}{route}") { Content = body };
        request.Headers.Add(AccessPolicy.KeyHeader, Environment.GetEnvironmentVariable(AccessPolicy.KeyVariable));
        using var response = await http.SendAsync(request, cancellation);
        var reply = (await response.Content.ReadFromJsonAsync<JsonNode>(cancellation))!;
        return response.IsSuccessStatusCode
            ? reply
            : throw new HostingException($"{method} {request.RequestUri} failed: {reply["detail"]}");
    }

    public Task<JsonNode> DeleteAsync(string id) =>
        CallAsync(HttpMethod.Post, "/deletions", JsonContent.Create(new { ids = new[] { id } }));

    public async Task<JsonNode> WaitUntilBuiltAsync(IProgress<BuildProgress> progress)
    {
        JsonNode status;
        while ((string?)(status = await CallAsync(HttpMethod.Get, ""))["state"] == "building")
        {
            progress.Report(status["progress"].Deserialize<BuildProgress>(JsonSerializerOptions.Web)!);
            await Task.Delay(PollInterval, cancellation);
        }

        return (string?)status["state"] == "ready"
            ? status
            : throw new HostingException($"The build failed: {status["error"]}");
    }

    public async Task WaitUntilErasedAsync(string receipt)
    {
        while ((string?)(await CallAsync(HttpMethod.Get, $"/deletions/{receipt}"))["state"] != "erased")
        {
            await Task.Delay(PollInterval, cancellation);
        }
    }

    public void Dispose() => http.Dispose();
}
