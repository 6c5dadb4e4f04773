using System.Text;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;
using Understudy.Storage.Deletions;
using Understudy.Storage.Serving;

namespace Understudy.EndToEnd.Tests.Storage;

/// <summary>
/// Every version must go on from what an earlier one stored. A fixture is written once and never changed.
/// </summary>
public sealed class LayoutTests
{
    // Each scores its number, so the best rows are known whatever the engine's random choices.
    private const string Scores =
        """{ "input": { "id": "id" }, "objective": { "type": "score", "column": "points" },"""
        + """ "constraint": { "size": 3 }, "deletions": 5""";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Stored_WithAnErasedAndAWithheldDeletion_AnswersPurgesAndBuilds(int format)
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = await RestoreAsync(storage, "scores", format);
        var state = await bench.StateAsync();
        Task<bool> IsErasedAsync(int request) =>
            bench.Get<Receipts>().IsErasedAsync(bench.Name, state.RowKey(request), default);

        Assert.Equal((format, format > 1), (state.Format, state.Summary!.Reserve is not null));
        Assert.Equal(["r147", "r146", "r145"], await PicksAsync(bench));
        Assert.Equal((true, false), (await IsErasedAsync(1), await IsErasedAsync(2)));
        Assert.NotEmpty(await bench.Get<BucketTable>().ReadAsync(bench.Name, default));

        await bench.Get<DataSets>().PutFileAsync(bench.Name, "more.csv", new MemoryStream(Points(148, 3)), default);
        await bench.WorkAsync();

        Assert.Equal(["r150", "r147", "r146"], await PicksAsync(bench));
        Assert.Equal(
            (true, 149),
            (await IsErasedAsync(2), (await bench.Get<Statuses>().ReadAsync(bench.Name, default)).Rows)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Stored_StreamCheckpoint_IsResumed(int format)
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = await RestoreAsync(storage, "stream", format);

        // Without the old rows, only a resumed stream can end well.
        await bench.Get<StorageAccount>().Data.DeleteBlobAsync((await bench.StateAsync()).Shards()[0].Rows);
        await bench.Get<DataSets>().PutFileAsync(bench.Name, "more.csv", new MemoryStream(Points(150, 1)), default);
        await bench.WorkAsync();

        Assert.Equal(["r150", "r149", "r148"], await PicksAsync(bench));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Stored_EdgeList_IsPurgedAndBuiltFromItsShards(int format)
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = await RestoreAsync(storage, "graph", format);
        Assert.Equal(["large"], await PicksAsync(bench));

        await bench.DeleteAsync("large");
        await bench.Get<DataSets>().RequestBuildAsync(bench.Name, default);
        await bench.WorkAsync();

        Assert.Equal(["small"], await PicksAsync(bench));
        Assert.Equal(9, (await bench.StateAsync()).Summary!.DataRows);
    }

    /// <summary>Run this once for each new <see cref="Layout.Format"/>.</summary>
    [Fact(Explicit = true)]
    public async Task WriteFixture_OfTheCurrentFormat_RefusesToReplaceOne()
    {
        Assert.False(File.Exists(FixtureOf(Layout.Format)));
        await using var storage = await Emulator.StartAsync();
        using var scores = new Workbench(storage.ConnectionString, "scores");
        using var stream = new Workbench(storage.ConnectionString, "stream");
        using var graph = new Workbench(storage.ConnectionString, "graph");
        await scores.UploadAsync(Scores + "}", Points(0, 150));
        await stream.UploadAsync(Scores + """, "algorithm": "streaming" }""", Points(0, 150));
        await graph.UploadAsync(
            """{ "input": { "format": "edges" }, "constraint": { "size": 1 } }""",
            "large a\nlarge b\nlarge c\nlarge d\nlarge e\nsmall f\nsmall g\nsmall h\n"u8.ToArray()
        );
        await Task.WhenAll(scores.WorkAsync(), stream.WorkAsync(), graph.WorkAsync());
        await scores.DeleteAsync("r149");
        await scores.WorkAsync();
        await scores.DeleteAsync("r148");

        await StorageArchive.SaveAsync(scores.Get<StorageAccount>(), FixtureOf(Layout.Format));
    }

    private static string FixtureOf(int format) =>
        Repository.PathOf($"tests/Understudy.EndToEnd.Tests/Fixtures/storage-format-{format}.zip");

    private static byte[] Points(int first, int count) =>
        Encoding.UTF8.GetBytes(
            "id,points\n" + string.Concat(Enumerable.Range(first, count).Select(number => $"r{number},{number}\n"))
        );

    private static async Task<Workbench> RestoreAsync(Emulator storage, string name, int format)
    {
        var bench = new Workbench(storage.ConnectionString, name);
        await StorageArchive.RestoreAsync(bench.Get<StorageAccount>(), FixtureOf(format));
        return bench;
    }

    private static async Task<string[]> PicksAsync(Workbench bench) =>
        [.. (await bench.Get<Answers>().SelectAsync(bench.Name, new(), default)).Items.Select(pick => pick.Id)];
}
