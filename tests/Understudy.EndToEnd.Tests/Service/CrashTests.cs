using System.Net;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Service;

public sealed class CrashTests
{
    private static readonly Row[] Rows = Sample.Rows(1500);
    private static readonly byte[] Data = Sample.Csv(Rows);

    [Fact]
    public async Task Kill_InTheMiddleOfABuild_EndsInTheSummaryOfAnUndisturbedRun()
    {
        await using var storage = await Emulator.StartAsync();
        await using var server = await Server.StartAsync(storage, ("ShardRows", "500"));
        var (set, backstage) = (DataSet.On(server), new Backstage(storage.ConnectionString));
        await BeginBuildAsync(set, backstage);

        await server.KillAsync();

        Assert.Null((await backstage.StateAsync(set)).Summary);
        await server.StartAgainAsync();
        await AssertUndisturbedAsync(set, backstage);
    }

    [Fact]
    public async Task Kill_InTheMiddleOfAPurge_StillWithholdsAndThenErases()
    {
        await using var storage = await Emulator.StartAsync();
        await using var server = await Server.StartAsync(
            storage,
            ("ShardRows", "10"),
            ("RebuildSchedule", "0 0 0 29 2 *")
        );
        var backstage = new Backstage(storage.ConnectionString);
        // The rows that fail the filter are in the reserve alone.
        var rules = $$"""{ "size": 2, "keep": ["{{Rows[10].Id}}"], "where": { "group": ["g0", "g1", "g2"] } }""";
        var recipe = Sample.Recipe($$"""{ "deletions": 400, "constraint": {{rules}} }""");
        var set = await DataSet.On(server).WithAsync(recipe, Data);
        var (summary, pick) = (await set.SummaryAsync(), (await set.PicksAsync())[0]);
        var doomed = Rows.Where((row, number) => number % 10 == 0 || row.Id == pick).ToArray();
        var state = await backstage.AtRestAsync(set);
        Assert.NotNull(state.Summary!.Reserve);

        var deletion = await set.DeleteAsync(doomed.Select(row => row.Id));
        await Wait.UntilAsync("the purge to write", async () =>
            (await backstage.BlobsAsync(state.Folder(state.Jobs + 1))).Count > 0
        );

        await server.KillAsync();

        Assert.Equal(0, (await backstage.StateAsync(set)).Erased);
        await server.StartAgainAsync();
        Assert.DoesNotContain(pick, await set.PicksAsync());
        await set.ErasedAsync(deletion);
        var scan = await StorageScan.OfAsync(storage.ConnectionString);
        Assert.Empty(doomed.SelectMany(row => scan.PlacesOf(row.Note).Concat(scan.PlacesOf(row.Id))));
        var erased = doomed.Select(row => Hashing.Key(row.Id)).ToHashSet();
        SummaryCheck.AssertSame(summary.Erase(erased.Contains, erased.Count), await set.SummaryAsync());
        var before = await set.Api.PostAsync($"{set.Route}/builds");
        Assert.Equal(Rows.Length - doomed.Length, (int)(await set.RebuiltAsync(before))["rows"]!);
    }

    [Fact]
    public async Task StopStorage_InTheMiddleOfABuild_Gives503AndThenRecovers()
    {
        await using var storage = await Emulator.StartAsync();
        await using var server = await Server.StartAsync(storage, ("ShardRows", "500"));
        var (set, backstage) = (DataSet.On(server), new Backstage(storage.ConnectionString));
        var warm = await DataSet.On(server).WithAsync(Sample.Recipe(), Sample.Csv(Rows[..50]));
        var pick = (await warm.PicksAsync())[0];
        var deletion = await warm.DeleteAsync(pick);
        await BeginBuildAsync(set, backstage);

        await storage.StopAsync();

        (HttpMethod, string)[] requests =
        [
            (HttpMethod.Get, "health"),
            (HttpMethod.Get, "datasets"),
            (HttpMethod.Get, $"{warm.Route}/selection"),
            (HttpMethod.Get, $"{warm.Route}/summary"),
            (HttpMethod.Post, $"{warm.Route}/deletions"),
            (HttpMethod.Put, $"{warm.Route}/files/more.csv"),
        ];
        foreach (var (method, route) in requests)
        {
            var reply = await server.Api.SendAsync(method, route, new { ids = new[] { pick } });
            Assert.Equal((route, HttpStatusCode.ServiceUnavailable), (route, reply.Status));
        }

        await storage.StartAgainAsync();
        await AssertUndisturbedAsync(set, backstage);
        Assert.DoesNotContain(pick, await warm.PicksAsync());
        await warm.ErasedAsync(deletion);
    }

    private static async Task BeginBuildAsync(DataSet set, Backstage backstage)
    {
        await set.Api.PutAsync(set.Route, Sample.Recipe());
        await set.UploadAsync(Data);
        await Wait.ForAsync(
            "the second round",
            () => backstage.StateAsync(set),
            state => state.Job is { Kind: JobKind.Build, Round: >= 1 }
        );
    }

    private static async Task AssertUndisturbedAsync(DataSet set, Backstage backstage)
    {
        var expected = await SummaryCheck.OfCommandAsync(Sample.Recipe(), Data);
        await set.ReadyAsync();
        SummaryCheck.AssertSame(expected, await set.SummaryAsync());
        var state = await backstage.AtRestAsync(set);
        await Wait.UntilAsync("the leftovers to go", async () =>
            (await backstage.BlobsAsync(state.Folder())).Order().SequenceEqual(state.Blobs().Order())
        );
    }
}
