using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Azure.Functions.Worker;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Functions;
using Understudy.LocalHost;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.EndToEnd.Tests.Ui;

public sealed class OpenApiTests
{
    private const string DataSet = "/datasets/{name}";
    private const string Places = "id,kind,lat,lon\na,x,1,2\nb,y,3,4\nc,y,5,9\nd,z,7,1\n";
    private const string Recipe = """
        {
          "input": { "id": "id", "header": true },
          "objective": { "type": "facility-location", "columns": ["lat", "lon"], "metric": "geo" },
          "constraint": { "size": 2, "quotas": [{ "column": "kind", "each": 1, "except": { "x": 2 } }] },
          "deletions": 10, "seed": 1
        }
        """;

    private readonly OpenApiDescription description = new(
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("functions/Understudy.Functions/Ui/openapi.json")))!
    );

    [Fact]
    public void Description_ListsTheAppsRoutesAndWhichNeedAKey()
    {
        var routes =
            from function in AppFunction.In(typeof(Services).Assembly.GetTypes())
            let trigger = function.Trigger as HttpTriggerAttribute
            where trigger is not null && function.Name != nameof(Functions.Ui.PageRoutes.PageFile)
            from method in trigger.Methods!
            select ($"{method.ToUpperInvariant()} /{trigger.Route}", trigger.AuthLevel == AuthorizationLevel.Anonymous);

        Assert.Equal(
            routes.Order(),
            description.Operations.Select(pair => (pair.Key, pair.Value["security"] is JsonArray { Count: 0 })).Order()
        );
    }

    [Fact]
    public void Description_KnowsTheRecipesChoices()
    {
        static string?[] Choices(JsonNode schema) =>
            [.. schema["enum"]!.AsArray().Select(choice => (string?)choice).Order()];
        var (recipe, objective) = (
            description.Schema("Recipe")["properties"]!,
            description.Schema("Objective")["properties"]!
        );

        Assert.Equal(ObjectiveTypes.Names.Order(), Choices(objective["type"]!));
        Assert.Equal(InputSpec.Formats.Order(), Choices(recipe["input"]!["properties"]!["format"]!));
        Assert.Equal(Enum.GetValues<Metric>().Select(Names.Of).Order(), Choices(objective["metric"]!));
        Assert.Equal(Enum.GetValues<Algorithm>().Select(Names.Of).Order(), Choices(recipe["algorithm"]!));
        Assert.Equal(Enum.GetValues<Solver>().Select(Names.Of).Order(), Choices(description.Schema("Solver")));
        Assert.All(ObjectiveTypes.All.SelectMany(type => type.Options), option =>
            Assert.NotNull(objective[option.Key])
        );
    }

    [Fact]
    public async Task Description_FitsTheRepliesOfEveryOperation()
    {
        await using var server = await Server.StartAsync();
        string receipt = "unknown";
        async Task<Reply> Call(string method, string path, HttpStatusCode expected, object? body = null)
        {
            string route = path[1..]
                .Replace("{name}", "places")
                .Replace("{file}", "places.csv")
                .Replace("{receipt}", receipt);
            var reply = await server.Api.SendAsync(HttpMethod.Parse(method), route, body);
            Assert.True(reply.Status == expected, $"{method} {path}: {reply}");
            description.Check($"{method} {path}", body, reply);
            return reply;
        }

        await Call("GET", DataSet, HttpStatusCode.NotFound);
        await Call("PUT", DataSet, HttpStatusCode.BadRequest, """{ "sise": 1 }""");
        await Call("PUT", DataSet, HttpStatusCode.Created, Recipe);
        await Call("PUT", DataSet, HttpStatusCode.OK, Recipe);
        await Call("GET", DataSet + "/selection", HttpStatusCode.Conflict);
        await Call("POST", DataSet + "/builds", HttpStatusCode.Conflict);
        await Call("POST", DataSet + "/deletions", HttpStatusCode.OK, """{ "ids": [7] }""");
        await Call("PUT", DataSet + "/files/{file}", HttpStatusCode.Accepted, Encoding.UTF8.GetBytes(Places));
        await server.Api.WaitUntilReadyAsync("places");
        await Call("POST", DataSet + "/selection", HttpStatusCode.OK, """{ "exclude": ["a"] }""");
        await Call(
            "POST",
            DataSet + "/selection",
            HttpStatusCode.OK,
            """{ "keep": ["a"], "where": { "kind": ["y"], "lat": { "min": 2 } }, "size": 2 }"""
        );
        await Call(
            "POST",
            "/selections",
            HttpStatusCode.OK,
            """{ "recipe": {}, "rows": [{ "x": 1.5 }, { "x": 2.5 }] }"""
        );
        receipt = (string)
            (await Call("POST", DataSet + "/deletions", HttpStatusCode.OK, """{ "ids": ["b"] }""")).Json["receipt"]!;
        foreach (
            string[] read in description.Operations.Keys.Select(name => name.Split(' ')).Where(name => name[0] == "GET")
        )
        {
            await Call("GET", read[1], HttpStatusCode.OK);
        }

        await Call("POST", DataSet + "/builds", HttpStatusCode.Accepted);
        await Call("DELETE", DataSet, HttpStatusCode.NoContent);
        Assert.Equal(description.Operations.Keys.Order(), description.Succeeded.Order());
    }
}
