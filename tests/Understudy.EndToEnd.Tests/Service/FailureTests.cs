using System.Net;
using Azure.Storage.Blobs.Specialized;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>A job that cannot succeed rests, says why, and leaves the other jobs to go on.</summary>
[Collection(nameof(SharedHost))]
public sealed class FailureTests(SharedHost host)
{
    private readonly Row[] rows = Sample.Rows(12);

    [Fact]
    public async Task Purge_DamagedShard_RestsAndNamesTheFileUntilItIsUploadedAgain()
    {
        var set = await host.BuildAsync(rows);
        var built = await host.Backstage.AtRestAsync(set);
        await host
            .Backstage.Account.Data.GetBlobClient(built.Shards()[0].Rows)
            .UploadAsync(new BinaryData("damage"), overwrite: true);

        var deletion = await set.DeleteAsync(rows[0].Id);

        var (rested, failure) = await RestingAsync(set, JobKind.Purge);
        Assert.Equal(failure.Count, rested.Jobs - built.Jobs);
        Assert.Equal(Math.Pow(2, failure.Count), (failure.RetryAt - failure.At).TotalSeconds);
        var status = await set.StatusAsync();
        Assert.Equal("failed", (string?)status["state"]);
        Assert.Matches("Erasing.*rows.csv.*damaged.*Upload", (string?)status["error"]);
        Assert.True((DateTimeOffset)status["retryAt"]! >= failure.RetryAt);
        Assert.Equal("withheld", await set.ReceiptStateAsync(deletion));

        await set.UploadAsync(Sample.Csv(rows));

        Assert.Equal(rows.Length - 1, (int)(await set.ReadyAsync())["rows"]!);
        await set.ErasedAsync(deletion);
    }

    [Fact]
    public async Task Upload_LeasedBlob_IsStoredOnceAndHoldsUpOnlyErasureAndRemoval()
    {
        var set = host.NewDataSet();
        await set.Api.PutAsync(set.Route, Sample.Recipe());

        // The lease must be there before the file is read, so a claim keeps orchestrations away until then.
        await ClaimAsync(set, new("held", DateTimeOffset.UtcNow.AddDays(1)));
        await set.UploadAsync(Sample.Csv(rows));
        var lease = host.Backstage.Account.Uploads.GetBlobClient($"{set.Name}/rows.csv").GetBlobLeaseClient();
        await lease.AcquireAsync(BlobLeaseClient.InfiniteLeaseDuration);
        await ClaimAsync(set, null);
        await set.Api.PutAsync(set.Route, Sample.Recipe());

        var status = await set.SettledAsync();
        var (rested, _) = await RestingAsync(set, JobKind.Sweep);
        Assert.Equal(2, rested.Jobs);
        Assert.Matches("rows.csv.*leased", (string?)status["error"]);
        Assert.Equal(Sample.Size, (await set.PicksAsync()).Length);

        var deletion = await set.DeleteAsync(rows[0].Id);
        await Wait.ForAsync(
            "the purge",
            () => host.Backstage.StateAsync(set),
            state => state is { Purged: 1, Job: null }
        );
        Assert.Equal("withheld", await set.ReceiptStateAsync(deletion));

        var removal = await set.Api.SendAsync(HttpMethod.Delete, set.Route);
        Assert.Equal(HttpStatusCode.Conflict, removal.Status);
        Assert.Contains("leased", removal.Text);
        Assert.Equal(HttpStatusCode.NotFound, (await set.Api.SendAsync(HttpMethod.Get, set.Route)).Status);
        await lease.ReleaseAsync();
        await Wait.UntilAsync("the removal", async () => await host.Backstage.StateAsync(set) is null);
    }

    private Task<DataSetState?> ClaimAsync(DataSet set, Run? run) =>
        host.Backstage.States.UpdateAsync(set.Name, state => state! with { Run = run }, default);

    /// <summary>The state once a pause has grown too long for an orchestration to wait it out.</summary>
    private async Task<(DataSetState State, Failure Failure)> RestingAsync(DataSet set, JobKind kind)
    {
        var state = await Wait.ForAsync(
            "a long pause",
            () => host.Backstage.StateAsync(set),
            state => state.Run is null && state.FailureOf(kind) is { Count: > 1 }
        );
        return (state, state.FailureOf(kind)!);
    }
}
