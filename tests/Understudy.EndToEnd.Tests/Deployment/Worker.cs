using System.Diagnostics;
using System.Net.NetworkInformation;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Deployment;

/// <summary>The app's real worker process, started and called as the Functions host does it.</summary>
internal sealed class Worker(WorkerChannel channel, WebApplication host, CommandProcess process) : IAsyncDisposable
{
    // Logs outside a sampled trace are not exported.
    private readonly string traceParent = $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01";
    private ApiClient? api;

    public static async Task<Worker> StartAsync(params (string Name, string Value)[] settings)
    {
        var channel = new WorkerChannel();
        var host = await LoopbackServer.StartAsync(HttpProtocols.Http2, channel.ServeAsync);
        string[] arguments =
        [
            Path.Combine(AppOutput.Folder, "Understudy.Functions.dll"),
            $"--functions-uri={host.Urls.Single()}",
            "--functions-worker-id=worker",
            "--functions-request-id=start",
            $"--functions-grpc-max-message-length={int.MaxValue}",
        ];
        return new(
            channel,
            host,
            new(CommandProcess.Dotnet, arguments, [("FUNCTIONS_APPLICATION_DIRECTORY", AppOutput.Folder), .. settings])
        );
    }

    public async Task LoadAsync(params string[] functions)
    {
        var started = await channel.AskAsync("workerInit", new { hostVersion = "4.1049.0" });
        api = new(new((string)started["capabilities"]!["HttpUri"]!));
        await Wait.UntilAsync("the worker to listen", () => IsListening(api.Http.BaseAddress!.Port));
        var all = JsonNode.Parse(File.ReadAllText(Path.Combine(AppOutput.Folder, "functions.metadata")))!.AsArray();
        foreach (var name in functions)
        {
            var function = all.Single(function => (string?)function!["name"] == name)!;
            var bindings = function["bindings"]!
                .AsArray()
                .ToDictionary(
                    binding => (string)binding!["name"]!,
                    binding => new { type = binding!["type"], direction = $"{binding["direction"]}".ToLowerInvariant() }
                );
            var metadata = new
            {
                name,
                scriptFile = function["scriptFile"],
                entryPoint = function["entryPoint"],
                bindings,
            };
            await channel.AskAsync("functionLoad", new { functionId = name, metadata });
        }
    }

    /// <summary>The host announces a request on the channel, and passes the request itself on by HTTP.</summary>
    public async Task<Reply> PostAsync(
        string function,
        string dataSet,
        string route,
        object body,
        params (string Name, string Value)[] headers
    )
    {
        var id = $"{Guid.NewGuid()}";
        var request = new { name = "request", data = new { http = new { } } };
        var invoking = InvokeAsync(function, id, request, new { name = new { @string = dataSet } });
        var reply = await api!.SendAsync(
            HttpMethod.Post,
            $"datasets/{dataSet}/{route}",
            body,
            [("x-ms-invocation-id", id), ("traceparent", traceParent), .. headers]
        );
        await invoking;
        return reply;
    }

    public Task RunActivityAsync(string function, string parameter, object input) =>
        InvokeAsync(
            function,
            $"{Guid.NewGuid()}",
            new { name = parameter, data = new { @string = JsonSerializer.Serialize(input) } }
        );

    public async Task StopAsync()
    {
        await channel.SendAsync("workerTerminate", new { gracePeriod = "60s" });
        Assert.Equal(0, await process.ExitAsync());
    }

    public async ValueTask DisposeAsync()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(process.Log);
        api?.Dispose();
        await process.DisposeAsync();
        await host.DisposeAsync();
    }

    private static bool IsListening(int port) =>
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(listener => listener.Port == port);

    private Task<JsonNode> InvokeAsync(
        string functionId,
        string invocationId,
        object trigger,
        object? triggerMetadata = null
    )
    {
        var traceContext = new { traceParent };
        return channel.AskAsync(
            "invocation",
            new
            {
                functionId,
                invocationId,
                inputData = new[] { trigger },
                traceContext,
                triggerMetadata,
            }
        );
    }
}
