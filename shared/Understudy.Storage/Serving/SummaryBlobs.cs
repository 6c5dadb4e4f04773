using Understudy.Storage.Blobs;

namespace Understudy.Storage.Serving;

/// <summary>
/// Stored summaries, behind the worker's cache. What makes one quick can take a hundred times its size, so that is
/// cached apart and can leave alone.
/// </summary>
internal sealed class SummaryBlobs(DataBlobs blobs, WorkerCache cache)
{
    // In memory it also has its keys, its last answer, and its reference packed for the kernel.
    private const int TimesItsStoredSize = 3;

    /// <summary>Selecting from its <see cref="ServedSummary.Summary"/> would hold memory that nobody counts.</summary>
    public Task<ServedSummary> ReadAsync(string blob) => cache.GetAsync(blob, async () =>
        {
            var bytes = await blobs.DownloadAsync(blob);
            return (new ServedSummary(Summary.FromBytes(bytes)), (long)TimesItsStoredSize * bytes.Length);
        });

    /// <summary>The summary to select from.</summary>
    public Task<Summary> WarmAsync(string blob, ServedSummary served) =>
        cache.GetAsync($"{blob}{WorkerCache.Derived}warm", () =>
        {
            var warm = served.Summary.Warm();
            return Task.FromResult((warm, warm.WarmBytes));
        });

    /// <summary>Returns the stored size.</summary>
    public async Task<long> WriteAsync(string blob, Summary summary, CancellationToken cancel)
    {
        var bytes = summary.ToBytes();
        await blobs.UploadAsync(blob, bytes, cancel);
        cache.Put(blob, new ServedSummary(summary), (long)TimesItsStoredSize * bytes.Length);
        return bytes.Length;
    }
}
