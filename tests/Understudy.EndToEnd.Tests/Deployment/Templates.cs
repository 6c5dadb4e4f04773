using System.Reflection;
using System.Text.Json.Nodes;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Deployment;

/// <summary>The ARM templates that the pinned Bicep builds from infra-bicep, and what its linter said.</summary>
public sealed class Templates : IAsyncLifetime
{
    private readonly List<JsonNode> resources = [];
    private readonly List<JsonNode> roots = [];

    public string Diagnostics { get; private set; } = "";

    public static async Task<(string Template, string Diagnostics)> BuildAsync(string file)
    {
        string folder = typeof(Templates)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "BicepFolder")
            .Value!;
        string program = Path.Combine(folder, OperatingSystem.IsWindows() ? "bicep.exe" : "bicep");
        await using var bicep = new CommandProcess(program, ["build", file, "--stdout", "--no-restore"]);
        Assert.True(await bicep.ExitAsync() == 0, bicep.Errors);
        return (bicep.Output, bicep.Errors);
    }

    /// <summary>The one resource of a type.</summary>
    public JsonNode this[string type] => resources.Single(resource => (string?)resource["type"] == type);

    /// <summary>The values that a looped resource is made for, which Bicep keeps in a variable of its module.</summary>
    public string[] Variable(string name)
    {
        var variables = resources
            .Select(module => module["properties"]?["template"]?["variables"])
            .Single(all => all?[name] is not null)!;
        return [.. variables[name]!.AsArray().Select(value => (string)value!)];
    }

    public JsonNode? Default(string parameter) =>
        roots.Select(root => root["parameters"]?[parameter]).Single(found => found is not null)!["defaultValue"];

    public async ValueTask InitializeAsync()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("infra-bicep"), "*.bicep"))
        {
            var (template, diagnostics) = await BuildAsync(file);
            Diagnostics += diagnostics;
            roots.Add(JsonNode.Parse(template)!);
            Collect(roots[^1]);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private void Collect(JsonNode? template)
    {
        // Bicep writes a list or, once a template uses its newer features, a map.
        var listed = template?["resources"];
        foreach (var resource in (listed as JsonObject)?.Select(named => named.Value) ?? listed?.AsArray() ?? [])
        {
            if (resource!["existing"] is null)
            {
                resources.Add(resource);
                Collect(resource["properties"]?["template"]);
            }
        }
    }
}
