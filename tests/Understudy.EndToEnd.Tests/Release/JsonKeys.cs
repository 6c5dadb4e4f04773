using System.Text.Json.Nodes;

namespace Understudy.EndToEnd.Tests.Release;

internal static class JsonKeys
{
    /// <summary>The path of every key, such as <c>.items[].id</c>, after <paramref name="path"/>.</summary>
    public static IEnumerable<string> Of(JsonNode? node, string path) =>
        node switch
        {
            JsonObject keys => keys.SelectMany(key => Of(key.Value, $"{path}.{key.Key}").Prepend($"{path}.{key.Key}")),
            JsonArray items => items.SelectMany(item => Of(item, $"{path}[]")),
            _ => [],
        };
}
