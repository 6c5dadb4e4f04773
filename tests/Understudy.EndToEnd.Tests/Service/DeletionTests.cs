using System.Net;
using System.Text.Json.Nodes;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Storage.Deletions;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class DeletionTests(SharedHost host)
{
    [Fact]
    public async Task Delete_Pick_ReplacesItAndCountsEachIdOnce()
    {
        var set = await host.BuildAsync(Sample.Rows(300), """{ "deletions": 30 }""");
        var picks = await set.PicksAsync();

        var first = await set.DeleteAsync(picks[0], picks[0]);
        var again = await set.DeleteAsync(picks[0]);
        var personal = await set.Api.PostAsync($"{set.Route}/selection", new { exclude = picks[..3] });

        Assert.Equal(Sample.Size, DataSet.Ids(first).Except(picks[..1]).Count());
        Assert.Equal(((string?)first["receipt"], 1), ((string?)again["receipt"], Used(again)));
        Assert.Equal((Sample.Size, 3), (DataSet.Ids(personal).Except(picks[..3]).Count(), Used(personal)));
        Assert.Equal(1, Used(await set.AnswerAsync()));
    }

    [Fact]
    public async Task Delete_BeforeTheRowArrives_HoldsForEveryUpload()
    {
        var (rows, set) = (Sample.Rows(Sample.Size), host.NewDataSet());
        await set.Api.PutAsync(set.Route, Sample.Recipe());

        var deletion = await set.DeleteAsync(rows[2].Id);

        Assert.Empty(DataSet.Ids(deletion));
        for (var upload = 0; upload < 2; upload++)
        {
            await set.UploadAsync(Sample.Csv(rows));
            await set.ReadyAsync();
            var answer = await set.AnswerAsync();
            Assert.Equal(rows.Except([rows[2]]).Select(row => row.Id).Order(), DataSet.Ids(answer).Order());
            Assert.Equal(0, Used(answer));
        }
    }

    [Fact]
    public async Task Delete_TenThousandIds_TakesEffectWholeAndAnswersPastTheBudget()
    {
        var set = await host.BuildAsync(Sample.Rows(300));
        var picks = await set.PicksAsync();

        var answer = await set.DeleteAsync([
            picks[0],
            .. Enumerable.Range(0, 9_998).Select(id => $"absent{id}"),
            picks[1],
        ]);

        Assert.Equal(Sample.Size, DataSet.Ids(answer).Except(picks[..2]).Count());
        Assert.Equal((10_000, false), (Used(answer), (bool)answer["guarantee"]!["withinBudget"]!));
        var stored = await new DeletionLog(
            host.Backstage.Account.Deletions,
            host.Backstage.States,
            await host.Backstage.StateAsync(set)
        ).ReadAsync(default);
        Assert.Equal((1, 10_000, true), (stored.Requests, stored.Count, stored.Contains(Hashing.Key(picks[1]))));
    }

    [Fact]
    public async Task Delete_HalfOfTheBudget_StartsABuild()
    {
        var rows = Sample.Rows(300);
        var set = await host.BuildAsync(rows);
        var (before, unpicked) = (
            await set.StatusAsync(),
            rows.Select(row => row.Id).Except(await set.PicksAsync()).ToArray()
        );

        await set.ErasedAsync(await set.DeleteAsync(unpicked[..4]));
        Assert.Equal((string?)before["version"], (await host.Backstage.AtRestAsync(set)).Summary!.Version);
        await set.DeleteAsync(unpicked[4]);

        var after = await set.RebuiltAsync(before);
        Assert.Equal((295, 0), ((int)after["rows"]!, Used(after)));
    }

    [Fact]
    public async Task Delete_LeavingTheAnswerShort_RebuildsOnceThoughThatCannotHelp()
    {
        var rows = Sample.Rows(Sample.Size);
        var set = await host.BuildAsync(rows, """{ "deletions": 100 }""");
        var before = await set.StatusAsync();

        await set.DeleteAsync(rows[0].Id);

        var after = await set.RebuiltAsync(before);
        Assert.Equal((string?)after["version"], (await host.Backstage.AtRestAsync(set)).Summary!.Version);
        Assert.Equal(Sample.Size - 1, (await set.PicksAsync()).Length);
    }

    [Fact]
    public async Task Delete_EveryRow_KeepsAnswering()
    {
        var rows = Sample.Rows(3);
        var set = await host.BuildAsync(rows);

        await set.ErasedAsync(await set.DeleteAsync(rows.Select(row => row.Id)));

        await host.Backstage.AtRestAsync(set);
        Assert.Empty(await set.PicksAsync());
    }

    [Fact]
    public async Task DeleteDataSet_InTheMiddleOfABuild_LeavesNothingAndTheNameStartsClean()
    {
        var rows = Sample.Rows(600, seed: 11);
        var set = await host.BuildAsync(rows);
        var pick = (await set.PicksAsync())[0];
        var (deletion, state) = (await set.DeleteAsync(pick), await host.Backstage.StateAsync(set));
        await set.UploadAsync("no table"u8.ToArray(), "refused.csv");
        string[] markers = [set.Name, state.Id, rows[1].Note];
        var before = await host.ScanAsync();
        Assert.All(markers, marker => Assert.NotEmpty(before.PlacesOf(marker)));
        await set.Api.PostAsync($"{set.Route}/builds");
        await Wait.ForAsync(
            "a build",
            () => host.Backstage.StateAsync(set),
            now => now.Job?.Round > 0 || now.Run is null
        );

        await set.Api.CallAsync(HttpMethod.Delete, set.Route);

        Assert.Equal(
            HttpStatusCode.NotFound,
            (await set.Api.SendAsync(HttpMethod.Get, $"{set.Route}/selection")).Status
        );
        await Wait.ForAsync(
            "nothing to be left",
            async () => string.Join(' ', markers.SelectMany((await host.ScanAsync()).PlacesOf)),
            left => left == ""
        );
        await set.WithAsync(Sample.Recipe(), Sample.Csv(rows));
        Assert.Contains(pick, await set.PicksAsync());
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await set.Api.SendAsync(HttpMethod.Get, $"{set.Route}/deletions/{deletion["receipt"]}")).Status
        );
    }

    private static int Used(JsonNode answerOrStatus) => (int)answerOrStatus["deletions"]!["used"]!;
}
