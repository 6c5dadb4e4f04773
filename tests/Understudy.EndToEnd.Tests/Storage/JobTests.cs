using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Storage;
using Understudy.Storage.Blobs;
using Understudy.Storage.Deletions;
using Understudy.Storage.Jobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Storage;

/// <summary>
/// The orders of steps that at-least-once delivery allows, and that a running host shows only by chance.
/// </summary>
public sealed class JobTests : IAsyncLifetime
{
    private readonly Row[] rows = Sample.Rows(300);
    private Emulator storage = null!;
    private Workbench bench = null!;

    public async ValueTask InitializeAsync()
    {
        storage = await Emulator.StartAsync();

        // Metrics are those of the whole process, where other tests build data sets at the same time.
        bench = new(storage.ConnectionString, $"set-{Guid.NewGuid():N}");
        await bench.UploadAsync(Sample.Recipe(), Sample.Csv(rows));
    }

    public ValueTask DisposeAsync()
    {
        bench.Dispose();
        return storage.DisposeAsync();
    }

    [Fact]
    public async Task Steps_DeliveredTwiceAndAgainAfterAPurge_ChangeNothing()
    {
        var steps = await bench.WorkAsync(deliveries: 2);
        var summary = await bench.Get<Answers>().SurvivingAsync(bench.Name, default);
        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(Sample.Recipe(), Sample.Csv(rows)), summary);
        var (receipt, _) = await bench.DeleteAsync(summary.Ids[0]);
        steps.AddRange(await bench.WorkAsync(deliveries: 2));
        var blobs = (await bench.StateAsync()).Blobs().Order().ToList();

        foreach (var step in steps)
        {
            await step();
        }

        Assert.True(await bench.Get<Receipts>().IsErasedAsync(bench.Name, receipt, default));
        Assert.Equal(blobs, (await new Backstage(storage.ConnectionString).BlobsAsync("data/")).Order());
        Assert.Empty(await PlacesOfAsync(summary.Ids[0]));
    }

    [Fact]
    public async Task Deletion_AfterStorageLostEarlierOnes_RestoresThemForOtherInstances()
    {
        await bench.DeleteAsync("first");
        await bench.DeleteAsync("second");
        await bench.DeleteAsync("third");
        var state = await bench.StateAsync();
        await bench.Get<StorageAccount>().Deletions.DeleteEntityAsync(Layout.Partition(bench.Name), state.RowKey(2));
        await bench.Get<StorageAccount>().Deletions.DeleteEntityAsync(Layout.Partition(bench.Name), state.RowKey(3));

        await bench.DeleteAsync("fourth");

        using var other = new Workbench(storage.ConnectionString, bench.Name);
        var seen = (await other.Get<LiveDataSets>().ReadAsync(bench.Name, default)).Tombstones;
        Assert.All(["first", "second", "third", "fourth"], id => Assert.True(seen.Contains(Hashing.Key(id))));
    }

    [Fact]
    public async Task Step_ThatOutlivesItsJobAndAPurge_TakesBackWhatItWrites()
    {
        var job = (await bench.Get<Scheduler>().NextAsync(await bench.ClaimAsync(), 0, default))!.Job!;

        await bench
            .Get<JobRunner>()
            .RunAsync(job, 0, cancel: default, step: async state =>
            {
                await bench.DeleteAsync(rows[0].Id);
                await bench.WorkAsync();
                await bench
                    .Get<DataBlobs>()
                    .UploadAsync($"{state.Folder(job.Number)}late.rows", Sample.Csv(rows), default);
                Assert.NotEmpty(await PlacesOfAsync(rows[0].Id));
            });

        Assert.Empty(await PlacesOfAsync(rows[0].Id));
    }

    [Fact]
    public async Task Purge_OfARowWhoseIngestionBeganEarlier_FollowsIt()
    {
        var job = (await bench.Get<Scheduler>().NextAsync(await bench.ClaimAsync(), 0, default))!.Job!;
        var (receipt, _) = await bench.DeleteAsync(rows[0].Id);
        await bench.Get<Ingestion>().StoreAsync(new(job, 0), default);
        Assert.NotEmpty(await PlacesOfAsync(rows[0].Id));
        Assert.False(await bench.Get<Receipts>().IsErasedAsync(bench.Name, receipt, default));

        await bench.WorkAsync();

        Assert.True(await bench.Get<Receipts>().IsErasedAsync(bench.Name, receipt, default));
        Assert.Empty(await PlacesOfAsync(rows[0].Id));
    }

    [Fact]
    public async Task Store_FileThatKeepsEndingItsWorker_IsRefused()
    {
        var job = (await bench.Get<Scheduler>().NextAsync(await bench.ClaimAsync(), 0, default))!.Job!;
        await bench
            .Get<JobRunner>()
            .ChangeAsync(job, state => state with { Job = state.Job! with { Attempts = 6 } }, default);

        await bench.Get<Ingestion>().StoreAsync(new(job, 0), default);

        Assert.Contains("cut off 6 times", (await bench.Get<Statuses>().ReadAsync(bench.Name, default)).Error);
    }

    [Fact]
    public async Task Job_ThatLosesItsOrchestrationTwice_RestsAndSaysSo()
    {
        var scheduler = bench.Get<Scheduler>();
        async Task<JobRef?> ReplaceOrchestrationAsync() =>
            (await scheduler.NextAsync(await bench.ClaimAsync(), 0, default))?.Job;
        await ReplaceOrchestrationAsync();
        Assert.NotNull(await ReplaceOrchestrationAsync());
        Assert.Equal("building", (await bench.Get<Statuses>().ReadAsync(bench.Name, default)).State);

        await bench.ClaimAsync();

        Assert.Contains("cut off again", (await bench.Get<Statuses>().ReadAsync(bench.Name, default)).Error);
        await bench
            .Get<StateStore>()
            .UpdateAsync(
                bench.Name,
                state => state! with { Failures = [state.Failures[0] with { Count = 100 }] },
                default
            );
        Assert.Null(await ReplaceOrchestrationAsync());
        Assert.False(await scheduler.HasWorkAsync(await bench.StateAsync(), default));
        await bench.Get<DataSets>().RequestBuildAsync(bench.Name, default);
        Assert.NotNull(await ReplaceOrchestrationAsync());
    }

    [Fact]
    public async Task State_WithTheOneFailureOfRelease1_StillShowsIt()
    {
        const string State = """
            {
              "name": "old", "id": "0123456789ab", "secret": "AAAAAAAAAAAAAAAAAAAAAA==", "format": 1,
              "failure": {
                "kind": "Build", "notice": { "message": "Quotas cross.", "withoutData": "Quotas cross." },
                "isUnexpected": false, "at": "2026-01-01T00:00:00+00:00"
              }
            }
            """;
        await bench.Get<StorageAccount>().Data.UploadBlobAsync(Layout.State("old"), new BinaryData(State));

        Assert.Equal("Quotas cross.", (await bench.Get<Statuses>().ReadAsync("old", default)).Error);
    }

    [Fact]
    public async Task Purge_DamagedSummary_DropsItAndBuildsAgain()
    {
        await bench.WorkAsync();
        await bench.Get<DataBlobs>().UploadAsync((await bench.StateAsync()).Summary!.Blob, Sample.Csv(rows), default);

        await bench.DeleteAsync(rows[0].Id);
        await bench.WorkAsync();

        Assert.Equal(299, (await bench.Get<Answers>().SurvivingAsync(bench.Name, default)).Rows);
        Assert.Empty(await PlacesOfAsync(rows[0].Id));
    }

    [Fact]
    public async Task Repair_AnswerClearlyWorseThanWhenBuilt_IsDue()
    {
        await bench.WorkAsync();
        var (_, now) = await bench.DeleteAsync("absent");
        var atLeast = now.State.Summary!.AtLeast!.Value;
        Snapshot BuiltWith(double bound) =>
            now with
            {
                State = now.State with { Summary = now.State.Summary with { AtLeast = bound } },
            };

        Assert.False(await bench.Get<Repair>().IsDueAsync(BuiltWith(atLeast * 1.05)));
        Assert.True(await bench.Get<Repair>().IsDueAsync(BuiltWith(atLeast * 1.2)));
    }

    [Fact]
    public async Task Metrics_OfABuildAndADeletion_GiveItsTimeAndTheBudgetUsed()
    {
        var measured = new ConcurrentDictionary<string, double>();
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, value, tags, _) =>
                measured[$"{instrument.Name} {tags.ToArray().FirstOrDefault().Value}"] = value
        );
        listener.Start();

        await bench.WorkAsync();
        await bench.Get<Answers>().AfterDeletionAsync((await bench.DeleteAsync(rows[0].Id)).Now, default);

        Assert.InRange(measured[$"understudy.build.duration {bench.Name}"], double.Epsilon, Wait.Limit.TotalSeconds);
        Assert.Equal(0.1, measured[$"understudy.budget.used {bench.Name}"]);
    }

    private async Task<string[]> PlacesOfAsync(string marker) =>
        (await StorageScan.OfAsync(storage.ConnectionString)).PlacesOf(marker);
}
