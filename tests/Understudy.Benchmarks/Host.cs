using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Understudy.Benchmarks;

/// <summary>An <c>understudy serve</c> on a free loopback port, with one data set.</summary>
internal sealed class Host(Process process, HttpClient client) : IDisposable
{
    private const string Announcement = "serving at ";

    public TimeSpan ProcessorTime => process.TotalProcessorTime;

    public static async Task<Host> Start(Workbench bench, params string[] storage)
    {
        var process = bench.Start(["serve", "--port", "0", .. storage]);
        var errors = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Split(Announcement) is [_, var address])
            {
                var root = new Uri(new(address.Split(' ')[0]), "/api/datasets/");
                return new(
                    process,
                    new(new SocketsHttpHandler { UseProxy = false })
                    {
                        BaseAddress = root,
                        Timeout = TimeSpan.FromMinutes(10),
                    }
                );
            }
        }

        throw new InvalidOperationException($"serve did not start: {await errors}");
    }

    /// <summary>The seconds from the start of the upload until the summary is ready.</summary>
    public async Task<double> Build(string recipe, string path)
    {
        await Json(await client.PutAsync("data", new StringContent(recipe, null, "application/json")));
        var start = Stopwatch.GetTimestamp();
        await using var file = File.OpenRead(path);
        await Json(await client.PutAsync($"data/files/{Path.GetFileName(path)}", new StreamContent(file, 1 << 20)));
        while (await Get("") is var status && (string?)status["state"] != "ready")
        {
            await (
                (string?)status["state"] == "failed"
                    ? throw new InvalidOperationException($"The build failed: {status["error"]}")
                    : Task.Delay(200)
            );
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public async Task<JsonNode> Get(string route) => await Json(await client.GetAsync("data" + route));

    public async Task<JsonNode> Post(string route, object body) =>
        await Json(await client.PostAsJsonAsync("data" + route, body));

    /// <summary>Its Azurite follows it.</summary>
    public void Dispose()
    {
        client.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static async Task<JsonNode> Json(HttpResponseMessage reply)
    {
        using (reply)
        {
            return JsonNode.Parse(await reply.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync())!;
        }
    }
}
