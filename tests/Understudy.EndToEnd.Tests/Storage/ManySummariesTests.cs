using System.Text;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Primitives;
using Understudy.Storage;
using Understudy.Storage.Blobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class ManySummariesTests
{
    private const int DataSets = 50;
    private const int CacheMegabytes = 160;
    private const int Dimensions = 8;

    // Under cosine-squared every similarity is positive, so all are kept.
    private const string Recipe = """
        {
          "objective": { "type": "facility-location", "columns": ["x*"], "metric": "cosine-squared" },
          "constraint": { "size": 2 }, "deletions": 1400, "epsilon": 0.9, "reference": "all", "rehearse": false
        }
        """;

    [Fact]
    public async Task Select_FromMoreSummariesThanFitWarm_StaysWithinTheCacheAndKeepsTheirAnswers()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "set", CacheMegabytes);
        await bench.UploadAsync(Recipe, Vectors(2000));
        await bench.WorkAsync();
        var built = await bench.StateAsync();
        var size = built.Summary!.Size;
        var similarityBytes = (long)sizeof(float) * size.Rows * size.ReferenceRows;
        Assert.True(DataSets * similarityBytes > 3L * (CacheMegabytes << 20), "They would all fit.");
        Task<Answer> SelectAsync(int copy) => bench.Get<Answers>().SelectAsync($"copy{copy}", new(), default);

        var answers = new List<Answer>();
        var warm = new List<WeakReference>();
        for (var copy = 0; copy < DataSets; copy++)
        {
            var blob = await CopyAsync(bench, built, $"copy{copy}");
            answers.Add(await SelectAsync(copy));
            warm.Add(await WatchWarmAsync(bench.Get<SummaryBlobs>(), blob));
        }

        GC.Collect();
        Assert.InRange(warm.Count(summary => summary.IsAlive) * similarityBytes, similarityBytes, CacheMegabytes << 20);
        for (var copy = 0; copy < DataSets; copy++)
        {
            Assert.Same(answers[copy], await SelectAsync(copy));
        }
    }

    private static async Task<WeakReference> WatchWarmAsync(SummaryBlobs summaries, string blob)
    {
        var served = await summaries.ReadAsync(blob);
        Assert.Equal(0, served.Summary.WarmBytes);
        return new(await summaries.WarmAsync(blob, served));
    }

    /// <summary>Makes a data set with the summary of another, and returns that summary's blob.</summary>
    private static async Task<string> CopyAsync(Workbench bench, DataSetState built, string name)
    {
        var copy = DataSetState.New(name);
        var blob = Layout.Summary(copy.Folder(1));
        var blobs = bench.Get<DataBlobs>();
        await blobs.UploadAsync(blob, await blobs.DownloadAsync(built.Summary!.Blob), default);
        await bench
            .Get<StateStore>()
            .UpdateAsync(name, _ => copy with { Summary = built.Summary with { Blob = blob } }, default);
        return blob;
    }

    private static byte[] Vectors(int count)
    {
        var random = new SeededRandom(1, "vectors");
        string Line(Func<int, object> cell) => string.Join(',', Enumerable.Range(0, Dimensions).Select(cell)) + "\n";
        var rows = Enumerable.Range(0, count).Select(_ => Line(_ => (random.NextBits() % 1000) + 1));
        return Encoding.UTF8.GetBytes(Line(axis => $"x{axis}") + string.Concat(rows));
    }
}
