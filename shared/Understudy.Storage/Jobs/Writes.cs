namespace Understudy.Storage.Jobs;

/// <summary>
/// Uploads that go on while their thread computes, a few at a time. None outlives its step, even a failed one.
/// </summary>
internal sealed class Writes : IDisposable
{
    private const int InFlight = 3;
    private readonly Queue<Task> running = new();

    public int Count { get; private set; }

    public void Add(Task write)
    {
        Count++;
        running.Enqueue(write);
        WaitUntil(InFlight - 1);
    }

    public void Finish() => WaitUntil(0);

    public void Dispose() =>
        Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private void WaitUntil(int left)
    {
        while (running.Count > left)
        {
            running.Dequeue().GetAwaiter().GetResult();
        }
    }
}
