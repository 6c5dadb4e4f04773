using System.Net;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class RecipeTests(SharedHost host)
{
    [Fact]
    public async Task PutRecipe_DuringABuild_SummarizesTheStoredRowsByTheNewOne()
    {
        var data = Sample.Csv([.. Sample.Rows(500), "gap,note,g1,NA,1,1"]);
        var set = host.NewDataSet();
        await set.Api.PutAsync(set.Route, Sample.Recipe());
        await set.UploadAsync(data);
        await Wait.ForAsync("the build", () => host.Backstage.StateAsync(set), state => state.Jobs >= 2);
        var recipe = Sample.Recipe(
            """{ "objective": { "type": "feature-based", "columns": ["y", "z"] }, "constraint": { "size": 3 } }"""
        );

        await set.Api.PutAsync(set.Route, recipe);

        Assert.Empty((await set.ReadyAsync())["warnings"]!.AsArray());
        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(recipe, data), await set.SummaryAsync());
    }

    [Fact]
    public async Task PutRecipe_ThatTheStoredRowsCannotTake_IsRefusedAndChangesNothing()
    {
        var set = await host.BuildAsync(Sample.Rows(20));
        var before = (await set.StatusAsync()).ToJsonString();
        (string Changes, HttpStatusCode Status, string Cause)[] cases =
        [
            ("""{ "deletoins": 3 }""", HttpStatusCode.BadRequest, "deletions"),
            ("""{ "objective": { "type": "score", "column": "grup" } }""", HttpStatusCode.BadRequest, "group"),
            ("""{ "objective": { "type": "score", "column": "note" } }""", HttpStatusCode.BadRequest, "line 2"),
            ("""{ "input": { "id": "note" } }""", HttpStatusCode.Conflict, "input.id"),
            ("""{ "input": { "id": "id", "header": false } }""", HttpStatusCode.Conflict, "input.header"),
        ];

        foreach (var (changes, status, cause) in cases)
        {
            var reply = await set.Api.SendAsync(HttpMethod.Put, set.Route, Sample.Recipe(changes));
            Assert.Equal((status, "application/problem+json"), (reply.Status, reply.MediaType));
            Assert.Contains(cause, (string?)reply.Json["detail"]);
        }

        Assert.Equal(before, (await set.StatusAsync()).ToJsonString());
    }

    [Fact]
    public async Task Rules_WhoseRowsAreDeleted_AreListedAsUnmetAndStillBuild()
    {
        string Rules(int fewest) =>
            Sample.Recipe(
                $$"""
                { "constraint": { "size": 6, "budget": { "column": "x", "total": 20 },
                                  "quotas": [{ "column": "group", "min": { "g0": {{fewest}} } }] } }
                """
            );
        var rows = Sample.Rows(24);
        var set = await host.NewDataSet().WithAsync(Rules(2), Sample.Csv(rows));
        var built = await set.StatusAsync();
        SummaryCheck.AssertSame(
            await SummaryCheck.OfCommandAsync(Rules(2), Sample.Csv(rows)),
            await set.SummaryAsync()
        );

        var answer = await set.DeleteAsync(rows[0].Id, rows[8].Id);
        await set.RebuiltAsync(built);

        const string Unmet = """[{"column":"group","group":"g0","min":2,"picked":1}]""";
        Assert.Equal(Unmet, answer["unmet"]!.ToJsonString());
        Assert.Equal(Unmet, (await set.AnswerAsync())["unmet"]!.ToJsonString());

        await set.Api.PutAsync(set.Route, Rules(3));
        Assert.Contains("fewer rows that can be picked", (await set.SettledAsync()).ToJsonString());
    }

    [Fact]
    public async Task PutRecipe_AfterARefusedFile_ReadsItAgain()
    {
        var set = host.NewDataSet();
        await set.Api.PutAsync(set.Route, Sample.Recipe("""{ "input": { "id": "idd" } }"""));
        await set.UploadAsync(Sample.Csv(Sample.Rows(20)));
        Assert.Equal("failed", (string?)(await set.SettledAsync())["state"]);

        await set.Api.PutAsync(set.Route, Sample.Recipe());

        Assert.Equal(20, (int)(await set.ReadyAsync())["rows"]!);
    }
}
