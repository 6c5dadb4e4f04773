using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;

namespace Understudy.EndToEnd.Tests.Release;

/// <summary>Finds the service's routes, status codes and JSON keys by calling it.</summary>
internal sealed class HttpSurface(DataSet set)
{
    private const string Route = "datasets/{name}";

    private readonly List<string> found = [];
    private string receipt = "";

    public async Task<List<string>> ReadAsync(string recipe, byte[] data)
    {
        await CallAsync("GET", Route);
        await CallAsync("PUT", Route, recipe);
        await CallAsync("PUT", Route + "/files/{file}", data);
        await set.ReadyAsync();
        await CallAsync("PUT", Route, recipe);
        foreach (var route in new[] { "health", "openapi.json", "ui", "ui/app.js", "datasets", Route })
        {
            await CallAsync("GET", route);
        }

        foreach (var route in new[] { "selection", "buckets", "summary", "picture" })
        {
            await CallAsync("GET", $"{Route}/{route}");
        }

        await CallAsync("POST", Route + "/selection", """{ "exclude": ["absent"] }""");
        receipt = $"{(await CallAsync("POST", Route + "/deletions", """{ "ids": ["absent"] }""")).Json["receipt"]}";
        await CallAsync("GET", Route + "/deletions/{receipt}");
        await CallAsync("POST", Route + "/builds");
        await CallAsync("DELETE", Route);
        return found;
    }

    private async Task<Reply> CallAsync(string method, string route, object? body = null)
    {
        var address = route.Replace("{name}", set.Name).Replace("{file}", "rows.csv").Replace("{receipt}", receipt);
        var reply = await set.Api.SendAsync(new(method), address, body);
        var call = $"{method} {route} {(int)reply.Status}";
        found.Add($"{call} {reply.MediaType}".TrimEnd());
        if (reply.MediaType?.EndsWith("json", StringComparison.Ordinal) == true && route != "openapi.json")
        {
            found.AddRange(JsonKeys.Of(reply.Json, $"{call} gives "));
        }

        return reply;
    }
}
