using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;
using Understudy.Storage.Serving;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class DeadlineTests
{
    [Fact]
    public async Task Read_WhileStorageHangs_GivesUpOnAWarmInstanceButWaitsOnAColdOne()
    {
        await using var storage = await Emulator.StartAsync();
        using var gate = new StorageGate(storage.ConnectionString);
        using var warm = new Workbench(gate.ConnectionString, "set");
        using var newToTheDataSet = new Workbench(gate.ConnectionString, "set");
        using var withoutAToken = new Workbench(gate.ConnectionString, "set");
        await warm.Get<DataSets>().PutRecipeAsync("set", new Recipe(), default);
        await warm.DeleteAsync("gone");
        await newToTheDataSet.Get<StorageAccount>().CheckAsync(default);

        gate.Close();
        var firstReading = newToTheDataSet.Get<LiveDataSets>().ReadAsync("set", default);
        var firstRequest = withoutAToken.Get<Statuses>().ReadAsync("set", default);
        var givenUp = await Record.ExceptionAsync(() => warm.Get<LiveDataSets>().ReadAsync("set", default));
        gate.Open();

        Assert.True(givenUp is not null && StorageAccount.IsOutage(givenUp), $"{givenUp}");
        Assert.Equal(1, (await firstReading).Tombstones.Count);
        Assert.Equal(1, (await firstRequest).Deletions.Total);
    }
}
