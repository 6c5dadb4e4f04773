using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;
using Understudy.Primitives;
using Understudy.Storage;
using Understudy.Storage.Deletions;
using Understudy.Storage.Serving;

namespace Understudy.EndToEnd.Tests.Storage;

/// <summary>The deletions table goes back to an earlier time, while an older instance lives on.</summary>
public sealed class DeletionLogTests(SharedEmulator storage) : IClassFixture<SharedEmulator>, IDisposable
{
    private const string Scores = """{ "input": { "id": "id" }, "objective": { "type": "score", "column": "x" } }""";

    private readonly Row[] rows = Sample.Rows(4);
    private readonly Workbench older = new(storage.ConnectionString, $"set-{Guid.NewGuid():N}");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Read_NumberThatAFreshInstanceUsedAgain_WithholdsTheRowsOfBoth(int lost)
    {
        await BuildAsync();
        foreach (var row in rows[..lost])
        {
            await older.DeleteAsync(row.Id);
        }

        Assert.Equal(rows.Length - lost, (await PicksAsync(older)).Length);
        await LoseRequestsAsync(lost);
        using var fresh = new Workbench(storage.ConnectionString, older.Name);

        await fresh.DeleteAsync(rows[^1].Id);

        var survivors = rows[lost..^1].Select(row => row.Id).Order();
        Assert.Equal(survivors, await PicksAsync(older));
        Assert.Equal(survivors, await PicksAsync(fresh));
    }

    [Fact]
    public async Task Delete_AfterAPurgedRequestWasLost_IsErasedOnlyByANewPurge()
    {
        await BuildAsync();
        await older.DeleteAsync(rows[0].Id);
        await older.WorkAsync();
        await LoseRequestsAsync(1);
        using var fresh = new Workbench(storage.ConnectionString, older.Name);

        var (receipt, _) = await fresh.DeleteAsync(rows[1].Id);

        Assert.False(await fresh.Get<Receipts>().IsErasedAsync(fresh.Name, receipt, default));
        Assert.True(await IsStoredAsync(rows[1].Note));
        await older.WorkAsync();
        Assert.True(await fresh.Get<Receipts>().IsErasedAsync(fresh.Name, receipt, default));
        Assert.False(await IsStoredAsync(rows[1].Note));
    }

    [Fact]
    public async Task Read_NothingLost_KeepsTheCopyThatWasWrittenOrRead()
    {
        await older.UploadAsync(Scores, Sample.Csv(rows));
        var written = (await older.DeleteAsync(rows[0].Id)).Now.Tombstones;
        using var fresh = new Workbench(storage.ConnectionString, older.Name);
        var read = (await fresh.Get<LiveDataSets>().ReadAsync(fresh.Name, default)).Tombstones;

        Assert.True(read.Contains(Hashing.Key(rows[0].Id)));
        Assert.Same(written, (await older.Get<LiveDataSets>().ReadAsync(older.Name, default)).Tombstones);
        Assert.Same(read, (await fresh.Get<LiveDataSets>().ReadAsync(fresh.Name, default)).Tombstones);
    }

    public void Dispose() => older.Dispose();

    private static async Task<string[]> PicksAsync(Workbench bench)
    {
        var answer = await bench.Get<Answers>().SelectAsync(bench.Name, new(), default);
        return [.. answer.Items.Select(pick => pick.Id).Order()];
    }

    private async Task BuildAsync()
    {
        await older.UploadAsync(Scores, Sample.Csv(rows));
        await older.WorkAsync();
    }

    /// <summary>In this test's data set, since the others have the same rows.</summary>
    private async Task<bool> IsStoredAsync(string marker)
    {
        var state = await older.StateAsync();
        var places = (await StorageScan.OfAsync(storage.ConnectionString)).PlacesOf(marker);
        return places.Any(place => place.Contains(state.Id, StringComparison.Ordinal));
    }

    private async Task LoseRequestsAsync(int count)
    {
        var state = await older.StateAsync();
        foreach (var request in Enumerable.Range(1, count))
        {
            await older
                .Get<StorageAccount>()
                .Deletions.DeleteEntityAsync(Layout.Partition(older.Name), state.RowKey(request));
        }
    }
}
