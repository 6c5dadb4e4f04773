using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Ui;

/// <summary>
/// Holds requests and replies against an OpenAPI document, and notes the operations that it has seen succeed.
/// </summary>
internal sealed class OpenApiDescription(JsonNode document)
{
    public HashSet<string> Succeeded { get; } = [];

    /// <summary>Each operation, under a name such as "GET /health".</summary>
    public Dictionary<string, JsonNode> Operations { get; } =
        (
            from path in document["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            where method.Key != "parameters"
            select KeyValuePair.Create($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value!)
        ).ToDictionary();

    public JsonNode Schema(string name) => document["components"]!["schemas"]![name]!;

    public void Check(string operation, object? body, Reply reply)
    {
        var responses = Operations[operation]["responses"]!;
        var response = Follow(
            responses[$"{(int)reply.Status}"]
                ?? throw new InvalidOperationException($"{operation} does not list {reply}")
        );
        var content = reply.MediaType is null ? null : response["content"]?[reply.MediaType];
        Assert.True(
            content is not null || (reply.Body.Length == 0 && response["content"] is null),
            $"{operation} gave {reply.MediaType}"
        );
        if (content?["schema"] is { } schema)
        {
            AssertFits(schema, reply.Text);
        }

        if ((int)reply.Status < 300)
        {
            Succeeded.Add(operation);
            if (Operations[operation]["requestBody"]?["content"]?["application/json"]?["schema"] is { } request)
            {
                AssertFits(request, (string)body!);
            }
        }
    }

    // Clients must expect new properties, so the document allows them. Here one that it does not name is a failure.
    private static void Close(JsonNode? node)
    {
        if (node is JsonObject schema && schema["properties"] is not null)
        {
            schema["additionalProperties"] = false;
        }

        var children = node switch
        {
            JsonObject all => all.Select(child => child.Value),
            JsonArray all => all,
            _ => [],
        };
        children.ToList().ForEach(Close);
    }

    private JsonNode Follow(JsonNode node) =>
        node["$ref"] is { } link
            ? ((string)link!).Split('/').Skip(1).Aggregate(document, (parent, name) => parent[name]!)
            : node;

    private void AssertFits(JsonNode schema, string json)
    {
        var standalone = new JsonObject
        {
            ["allOf"] = new JsonArray(schema.DeepClone()),
            ["$defs"] = document["components"]!["schemas"]!.DeepClone(),
        };
        Close(standalone);
        var result = JsonSchema
            .FromText(standalone.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
            .Evaluate(JsonNode.Parse(json), new EvaluationOptions { OutputFormat = OutputFormat.List });
        Assert.True(
            result.IsValid,
            $"{json} does not fit: {JsonSerializer.Serialize(result.Details.Where(detail => detail.HasErrors))}"
        );
    }
}
