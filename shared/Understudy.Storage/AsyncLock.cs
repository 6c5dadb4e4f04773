using System.Diagnostics.CodeAnalysis;

namespace Understudy.Storage;

/// <summary>Lets one caller in at a time, without blocking a thread.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class AsyncLock
{
    private readonly SemaphoreSlim free = new(1);

    public async ValueTask<Turn> EnterAsync(CancellationToken cancel)
    {
        await free.WaitAsync(cancel);
        return new(free);
    }

    public readonly struct Turn(SemaphoreSlim free) : IDisposable
    {
        public void Dispose() => free.Release();
    }
}
