using System.Text.Json;
using Azure.Data.Tables;
using Understudy.Functions.Orchestration;
using Understudy.Storage;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>However many levels or parts a job has, its history stays short.</summary>
[Collection(nameof(SharedHost))]
public sealed class HistoryTests(SharedHost host)
{
    [Fact]
    public async Task Build_OfHundredsOfLevels_WritesAndSweepsTheirBucketsWithoutAnActivityEach()
    {
        var set = await host.BuildAsync(Sample.Rows(3), """{ "epsilon": 0.01, "deletions": 1, "rehearse": false }""");

        var state = await host.Backstage.AtRestAsync(set);
        var levels = (await set.SummaryAsync()).Buckets.Length;
        Assert.True(levels > 200, $"Only {levels} levels.");
        Assert.Equal(levels, (await set.Api.GetAsync($"{set.Route}/buckets")).AsArray().Count);
        Assert.Equal(0, Assert.Single(await StartsAsync(state)).LastJob);

        await set.Api.CallAsync(HttpMethod.Delete, set.Route);
        Assert.Empty(host.Backstage.Account.Buckets.Query<TableEntity>(Layout.Between(set.Name, "0", "z")));
    }

    [Fact]
    public async Task Build_OfMorePartsThanAWave_GoesOnWithAnEmptyHistoryBetweenThem()
    {
        var set = await host.BuildAsync(Sample.Rows(3));
        var file = (await host.Backstage.AtRestAsync(set)).Files[0];

        // If one file's gaps must be counted again, the build has a part for every file. These have no rows.
        var others = Enumerable
            .Range(0, 200)
            .Select(number => file with { Upload = new($"{number}.csv", "", 0), Writers = [], Rows = 0 });
        await host.Backstage.States.UpdateAsync(
            set.Name,
            state => state! with { Files = [.. others, file with { Binding = null }] },
            default
        );

        await set.RebuiltAsync(await set.Api.PostAsync($"{set.Route}/builds"));

        var built = await host.Backstage.AtRestAsync(set);
        Assert.Contains(await StartsAsync(built), start => start is { Job.Parts: 202, Done: 200 });
        Assert.Equal(file.Binding, built.Files[^1].Binding);
    }

    /// <summary>Where the histories that are still stored began.</summary>
    private async Task<Position[]> StartsAsync(DataSetState state) =>
        [
            .. (await host.Backstage.HistoryAsync(state))
                .Where(entry => entry.GetString("EventType") == "ExecutionStarted")
                .Select(entry => JsonSerializer.Deserialize<Position>(entry.GetString("Input"))!),
        ];
}
