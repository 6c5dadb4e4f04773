using System.Net;
using System.Net.Http.Json;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class RequestTests(SharedHost host)
{
    private ApiClient Api => host.Server.Api;

    [Theory]
    [InlineData("""{ "ids": 7 }""", "no list")]
    [InlineData("""{ "ids": [] }""", "at least one")]
    [InlineData("""{ "ids": ["a", null] }""", "neither text")]
    [InlineData("""{ "ids": ["a", 1.0] }""", "neither text")]
    [InlineData("""{ "ids": [["a"]] }""", "neither text")]
    [InlineData("""{ "ids": ["\ud800"] }""", "not valid JSON")]
    [InlineData("""{ "ids": ["a"], "idz": ["b"] }""", "another key")]
    [InlineData("""{ "ids": ["a" """, "not valid JSON")]
    [InlineData("""{ "ids": ["a"] } {}""", "not valid JSON")]
    [InlineData("""["a"]""", "no object")]
    [InlineData("", "at least one")]
    public async Task PostDeletions_MalformedBody_Is400AndDeletesNothing(string body, string cause)
    {
        var set = host.NewDataSet();
        await Api.PutAsync(set.Route, "{}");

        AssertProblem(
            HttpStatusCode.BadRequest,
            cause,
            await Api.SendAsync(HttpMethod.Post, $"{set.Route}/deletions", body)
        );

        Assert.Equal(0, (int)(await set.StatusAsync())["deletions"]!["total"]!);
    }

    [Fact]
    public async Task Request_PastALimit_IsRefusedByName()
    {
        var set = host.NewDataSet();
        await Api.PutAsync(set.Route, "{}");
        var ids = Enumerable.Range(0, ServiceLimits.IdsInRequest + 1).ToArray();
        var asksFirst = ("Expect", "100-continue");

        AssertProblem(
            HttpStatusCode.BadRequest,
            "50000 ids",
            await Api.SendAsync(HttpMethod.Post, $"{set.Route}/deletions", new { ids })
        );
        AssertProblem(
            HttpStatusCode.RequestEntityTooLarge,
            "16 MiB",
            await Api.SendAsync(
                HttpMethod.Post,
                $"{set.Route}/selection",
                new byte[ServiceLimits.JsonBodyBytes + 1],
                asksFirst
            )
        );
        AssertProblem(
            HttpStatusCode.RequestEntityTooLarge,
            "too large",
            await Api.SendAsync(
                HttpMethod.Put,
                set.Route,
                JsonContent.Create(new string('x', ServiceLimits.RecipeBytes))
            )
        );
        await Api.PostAsync($"{set.Route}/deletions", new { ids = ids[1..] });
        Assert.Equal(ServiceLimits.IdsInRequest, (int)(await set.StatusAsync())["deletions"]!["total"]!);
    }

    [Theory]
    [InlineData("GET", "")]
    [InlineData("DELETE", "")]
    [InlineData("GET", "/selection")]
    [InlineData("POST", "/deletions")]
    [InlineData("GET", "/deletions/receipt")]
    [InlineData("POST", "/builds")]
    [InlineData("GET", "/buckets")]
    [InlineData("GET", "/summary")]
    [InlineData("GET", "/picture")]
    public async Task Request_UnknownDataSet_Is404(string method, string route) =>
        AssertProblem(
            HttpStatusCode.NotFound,
            "no data set 'absent'",
            await Api.SendAsync(new(method), $"datasets/absent{route}", new { ids = new[] { "a" } })
        );

    [Fact]
    public async Task GetSelection_BeforeAnySummary_Is409()
    {
        var set = host.NewDataSet();

        Assert.Equal("empty", (string?)(await Api.PutAsync(set.Route, "{}"))["state"]);

        AssertProblem(
            HttpStatusCode.Conflict,
            "no summary yet",
            await Api.SendAsync(HttpMethod.Get, $"{set.Route}/selection")
        );
        Assert.Contains(
            set.Name,
            (await Api.GetAsync("datasets")).AsArray().Select(status => (string?)status!["name"])
        );
    }

    [Theory]
    [InlineData("a/b")]
    [InlineData("../states")]
    [InlineData("a\\b")]
    [InlineData("a\nb")]
    [InlineData("a.")]
    public async Task Put_NameThatIsNoSinglePathSegment_Is400(string name)
    {
        var escaped = Uri.EscapeDataString(name);

        AssertProblem(
            HttpStatusCode.BadRequest,
            "data set's name",
            await Api.SendAsync(HttpMethod.Put, $"datasets/{escaped}", "{}")
        );
        AssertProblem(
            HttpStatusCode.BadRequest,
            "file's name",
            await Api.SendAsync(HttpMethod.Put, $"datasets/names/files/{escaped}", "id\n1")
        );
    }

    [Fact]
    public async Task Names_OfAnyScriptAndIdsWithQuotesAndSlashes_StayTheirOwn()
    {
        string[] ids = ["a/b\\c#d?e", "O'Hare' or '1", "東京\u0007", "two\nlines", "plain"];
        var data = Sample.Csv(ids.Select((id, row) => $"\"{id}\",note,g{row},{row},{row * row},1"));
        var set = await new DataSet(Api, "données-東京").WithAsync(Sample.Recipe(), data, "it's 100% #1 & ü?.csv");
        var longer = await new DataSet(Api, set.Name + "2").WithAsync(Sample.Recipe(), data);

        Assert.Equal(["plain"], DataSet.Ids(await set.DeleteAsync(ids[..^1])));
        Assert.Equal("it's 100% #1 & ü?.csv", (string?)(await set.StatusAsync())["files"]!.AsArray().Single()!["name"]);
        await Api.CallAsync(HttpMethod.Delete, set.Route);

        Assert.Equal(ids.Order(), (await longer.PicksAsync()).Order());
        Assert.NotEmpty(await host.Backstage.BlobsAsync(Layout.DataOf(longer.Name)));
    }

    [Fact]
    public async Task PutFile_InParts_JoinsThoseOfOneUploadOnceAllAreThere()
    {
        var set = host.NewDataSet();
        await Api.PutAsync(set.Route, Sample.Recipe());
        var data = Sample.Csv(Sample.Rows(20));
        byte[][] parts = [.. data.Chunk((data.Length / 3) + 1)];
        Task<Reply> PutAsync(string query, byte[] part) =>
            Api.SendAsync(HttpMethod.Put, $"{set.Route}/files/rows.csv?{query}", part);

        Assert.Equal(HttpStatusCode.NoContent, (await PutAsync("upload=a&part=2&parts=3", parts[1])).Status);
        AssertProblem(HttpStatusCode.Conflict, "missing", await PutAsync("upload=a&part=3&parts=3", parts[2]));
        AssertProblem(HttpStatusCode.BadRequest, "from 1 to M", await PutAsync("upload=a&part=4&parts=3", parts[2]));
        AssertProblem(HttpStatusCode.BadRequest, "?upload=", await PutAsync("part=1&parts=3", parts[0]));
        AssertProblem(HttpStatusCode.BadRequest, "empty", await PutAsync("upload=a&part=1&parts=3", []));
        await PutAsync("upload=a&part=1&parts=3", parts[0]);
        await PutAsync("upload=b&part=1&parts=3", parts[2]);
        Assert.Empty((await set.StatusAsync())["files"]!.AsArray());

        Assert.Equal(HttpStatusCode.Accepted, (await PutAsync("upload=a&part=3&parts=3", parts[2])).Status);

        var status = await set.ReadyAsync();
        Assert.Equal((20, data.Length), ((int)status["rows"]!, (int)status["bytes"]!));
    }

    private static void AssertProblem(HttpStatusCode status, string cause, Reply reply)
    {
        Assert.True((status, "application/problem+json") == (reply.Status, reply.MediaType), $"{reply}");
        Assert.Contains(cause, (string?)reply.Json["detail"]);
    }
}
