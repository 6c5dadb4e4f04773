using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Azure.Functions.Worker;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Functions;
using Understudy.LocalHost;

namespace Understudy.EndToEnd.Tests.Hosting;

public sealed class KeyTests
{
    private const string Key = "full-key-0123456789";
    private const string ReadKey = "read-key-0123456789";

    [Fact]
    public async Task Serve_WithKeys_GuardsEveryDataRoute()
    {
        await using var server = await Server.StartAsync(("UNDERSTUDY_KEY", Key), ("UNDERSTUDY_READ_KEY", ReadKey));
        var routes = (
            from function in AppFunction.In(typeof(Services).Assembly.GetTypes())
            let trigger = function.Trigger as HttpTriggerAttribute
            where trigger?.Route?.StartsWith("datasets", StringComparison.Ordinal) == true
            from method in trigger.Methods!
            select (Method: HttpMethod.Parse(method), Path: Regex.Replace(trigger.Route!, @"\{.*?\}", "absent"))
        ).ToArray();
        Assert.Contains((HttpMethod.Post, "datasets/absent/deletions"), routes);

        foreach (var (method, path) in routes)
        {
            async Task<HttpStatusCode> Send(string key) =>
                (await server.Api.SendAsync(method, path, null, ("x-functions-key", key))).Status;

            Assert.Equal(HttpStatusCode.Unauthorized, (await server.Api.SendAsync(method, path)).Status);
            Assert.Equal(HttpStatusCode.Unauthorized, await Send(Key + "x"));
            Assert.Equal(
                path.EndsWith("/selection", StringComparison.Ordinal),
                await Send(ReadKey) != HttpStatusCode.Forbidden
            );
            Assert.False(
                await Send(Key) is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden,
                $"{method} {path}"
            );
        }

        await server.Api.GetAsync("health");
        await server.Api.GetAsync($"datasets?code={Key}");
        Assert.DoesNotContain(Key, server.Log);
    }
}
