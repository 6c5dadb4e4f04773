namespace Understudy.Storage;

internal static class Concurrently
{
    private const int Requests = 4;

    /// <summary>
    /// Keeps a few storage requests in flight: enough to hide their latency, too few to crowd out the answers.
    /// </summary>
    public static Task ForEachAsync<T>(this IEnumerable<T> items, Func<T, Task> act, CancellationToken cancel) =>
        Parallel.ForEachAsync(
            items,
            new ParallelOptions { MaxDegreeOfParallelism = Requests, CancellationToken = cancel },
            async (item, _) => await act(item)
        );

    /// <summary>
    /// Runs work that computes or blocks on a thread of its own, so that the pool's threads stay free for requests.
    /// </summary>
    public static Task<T> OnOwnThread<T>(Func<T> work, CancellationToken cancel) =>
        Task.Factory.StartNew(work, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
