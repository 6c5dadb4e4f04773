using System.Net;
using Azure;
using Understudy.Selecting;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;
using Understudy.Summaries;

namespace Understudy.Storage.Serving;

/// <summary>
/// Stored summaries and their reserves, behind the worker's cache. What makes one quick can take a hundred times its
/// size, so that is cached apart and can leave alone.
/// </summary>
internal sealed class SummaryBlobs(DataBlobs blobs, WorkerCache cache)
{
    // In memory it also has its keys, its last answer, and its rows or reference packed for the kernel.
    private const int TimesItsStoredSize = 3;

    /// <summary>Selecting from its <see cref="ServedSummary.Summary"/> would hold memory that nobody counts.</summary>
    public Task<ServedSummary> ReadAsync(string blob) => cache.GetAsync(blob, () => ReadingAsync(async () =>
            {
                var bytes = await blobs.DownloadAsync(blob);
                return (new ServedSummary(Summary.FromBytes(bytes)), (long)TimesItsStoredSize * bytes.Length);
            }));

    /// <summary>The summary to select from.</summary>
    public Task<Summary> WarmAsync(string blob, ServedSummary served) =>
        cache.GetAsync($"{blob}{WorkerCache.Derived}warm", () =>
        {
            var warm = served.Summary.Warm();
            return Task.FromResult((warm, warm.WarmBytes));
        });

    public Task<Reserve> ReserveAsync(string blob, Summary summary) =>
        ReadingAsync(async () => (await blobs.ReadAsync<Reserve>(blob)).Suiting(summary.Contents));

    /// <summary>It is charged for the warm summary too, which it holds even after the cache has dropped that.</summary>
    public Task<ServedReserve> WithReserveAsync(CurrentSummary current, Summary warm) =>
        cache.GetAsync($"{current.Blob}{WorkerCache.Derived}reserve", async () =>
        {
            var reserve = await ReserveAsync(current.Reserve!.Blob, warm);
            var served = new ServedReserve(new(warm.Source, reserve));
            return (served, warm.WarmBytes + served.Source.KeptBytes + (TimesItsStoredSize * reserve.Rows.Bytes));
        });

    /// <summary>Returns the stored size.</summary>
    public async Task<long> WriteAsync(string blob, Summary summary, CancellationToken cancel)
    {
        var bytes = summary.ToBytes();
        await blobs.UploadAsync(blob, bytes, cancel);
        cache.Put(blob, new ServedSummary(summary), (long)TimesItsStoredSize * bytes.Length);
        return bytes.Length;
    }

    /// <summary>Into the folder of the current job.</summary>
    public async Task<StoredReserve> WriteAsync(DataSetState state, Reserve reserve, CancellationToken cancel)
    {
        var blob = Layout.Reserve(state.Folder(state.Job!.Number));
        await blobs.WriteAsync(blob, reserve, cancel);
        return new(blob, reserve.Rows.Count);
    }

    private static async Task<T> ReadingAsync<T>(Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (Exception error)
            when (error is InvalidInputException or RequestFailedException { Status: (int)HttpStatusCode.NotFound })
        {
            throw new UnreadableSummaryException(error);
        }
    }
}
