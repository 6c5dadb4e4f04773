using Azure.Data.Tables;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Service;

public sealed class TimerTests(TimerTests.EagerHost host) : IClassFixture<TimerTests.EagerHost>
{
    private readonly Backstage backstage = new(host.Server.ConnectionString);

    [Fact]
    public async Task Rebuild_AfterOneDeletion_SummarizesOnlyThatDataSetAgain()
    {
        var rows = Sample.Rows(200);
        var untouched = await BuildAsync(rows);
        var set = await BuildAsync(rows);
        var (version, before) = ((string?)(await untouched.StatusAsync())["version"], await set.StatusAsync());

        await set.DeleteAsync(rows.Select(row => row.Id).Except(await set.PicksAsync()).First());

        Assert.Equal(199, (int)(await set.RebuiltAsync(before))["rows"]!);
        Assert.Equal(version, (await backstage.AtRestAsync(untouched)).Summary!.Version);
    }

    [Fact]
    public async Task Upkeep_ClaimWhoseOrchestrationIsGone_StartsAnother()
    {
        var set = await BuildAsync(Sample.Rows(20));
        await backstage.AtRestAsync(set);
        await backstage.States.UpdateAsync(
            set.Name,
            state => state! with { Run = new Run("lost", DateTimeOffset.UtcNow.AddMinutes(-1)) },
            default
        );

        await set.UploadAsync(Sample.Csv(Sample.Rows(30)));

        Assert.Equal(30, (int)(await set.ReadyAsync())["rows"]!);
    }

    [Fact]
    public async Task Upkeep_OrchestrationThatMakesNoProgress_IsReplaced()
    {
        var set = await BuildAsync(Sample.Rows(20));
        var rested = await backstage.AtRestAsync(set);

        // A deletion request that cannot be read keeps the orchestration repeating its first step.
        var unreadable = new TableEntity(Layout.Partition(set.Name), rested.RowKey(1));
        await backstage.Account.Deletions.AddEntityAsync(unreadable);
        await backstage.Account.Uploads.UploadBlobAsync(
            $"{set.Name}/rows.csv",
            new BinaryData(Sample.Csv(Sample.Rows(30)))
        );
        var stuck = (
            await Wait.ForAsync("a claim", () => backstage.StateAsync(set), state => state.Run is not null)
        ).Run!;
        await backstage.States.UpdateAsync(
            set.Name,
            state => state! with { Run = stuck with { Heartbeat = DateTimeOffset.UtcNow.AddHours(-1) } },
            default
        );

        await Wait.ForAsync(
            "another claim",
            () => backstage.StateAsync(set),
            state => state.Run!.Instance != stuck.Instance
        );
        await backstage.Account.Deletions.DeleteEntityAsync(unreadable.PartitionKey, unreadable.RowKey);
        Assert.Equal(30, (int)(await set.ReadyAsync())["rows"]!);
    }

    [Fact]
    public async Task Timers_OldHistoriesAndStrayBlobs_AreDeleted()
    {
        var set = await BuildAsync(Sample.Rows(20));
        var state = await backstage.AtRestAsync(set);

        await backstage.Account.Data.UploadBlobAsync(
            $"{state.Folder(state.Summary!.Job)}values/late",
            new BinaryData("row")
        );
        await backstage.Account.Data.UploadBlobAsync("data/removed/0/1/late.rows", new BinaryData("row"));

        await Wait.UntilAsync("the sweep", async () =>
            !(await backstage.BlobsAsync("data/")).Exists(blob => blob.Contains("late", StringComparison.Ordinal))
        );
        await Wait.UntilAsync("the history to go", async () => (await backstage.HistoryAsync(state)).Count == 0);
        Assert.Equal(state.Blobs().Order(), (await backstage.BlobsAsync(state.Folder())).Order());
    }

    private Task<DataSet> BuildAsync(Row[] rows) =>
        DataSet.On(host.Server).WithAsync(Sample.Recipe("""{ "deletions": 100 }"""), Sample.Csv(rows));

    public sealed class EagerHost : IAsyncLifetime
    {
        public Server Server { get; private set; } = null!;

        public async ValueTask InitializeAsync() =>
            Server = await Server.StartAsync(
                ("RebuildSchedule", "*/2 * * * * *"),
                ("UpkeepSchedule", "*/2 * * * * *"),
                ("HistoryMinutes", "0")
            );

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
