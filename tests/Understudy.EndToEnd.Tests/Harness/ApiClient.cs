using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>A reply, read whole.</summary>
public sealed record Reply(HttpStatusCode Status, string? MediaType, byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonNode Json => JsonNode.Parse(Body)!;

    public override string ToString() => $"{(int)Status} {Text}";
}

/// <summary>
/// Calls routes under /api. A body is bytes, text (sent as it is), an HttpContent, or an object to send as JSON.
/// </summary>
public sealed class ApiClient(Uri root) : IDisposable
{
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri(root, "api/"),
            Timeout = Wait.Limit,
        };

    public async Task<Reply> SendAsync(
        HttpMethod method,
        string route,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, route)
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                byte[] bytes => new ByteArrayContent(bytes),
                string text => new StringContent(text),
                _ => JsonContent.Create(body),
            },
        };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var response = await Http.SendAsync(request);
        return new Reply(
            response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsByteArrayAsync()
        );
    }

    public Task<JsonNode> GetAsync(string route) => CallAsync(HttpMethod.Get, route);

    public Task<JsonNode> PutAsync(string route, object body) => CallAsync(HttpMethod.Put, route, body);

    public Task<JsonNode> PostAsync(string route, object? body = null) => CallAsync(HttpMethod.Post, route, body);

    /// <summary>The JSON of a reply that must be a success.</summary>
    public async Task<JsonNode> CallAsync(HttpMethod method, string route, object? body = null)
    {
        var reply = await SendAsync(method, route, body);
        Assert.True((int)reply.Status is >= 200 and < 300, $"{method} {route}: {reply}");
        return reply.Body.Length == 0 ? new JsonObject() : reply.Json;
    }

    /// <summary>The status of a data set, once it is ready. A failure fails the test.</summary>
    public async Task<JsonNode> WaitUntilReadyAsync(string dataSet)
    {
        var status = await Wait.ForAsync(
            $"{dataSet} to be ready",
            () => GetAsync($"datasets/{dataSet}"),
            status => (string?)status["state"] is "ready" or "failed"
        );
        Assert.True((string?)status["state"] == "ready", $"{dataSet} failed: {status["error"]}");
        return status;
    }

    public void Dispose() => Http.Dispose();
}
