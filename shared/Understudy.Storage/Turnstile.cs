using System.Diagnostics.CodeAnalysis;

namespace Understudy.Storage;

/// <summary>Lets so many callers in at a time, in their order of arrival, without blocking a thread.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class Turnstile(int places = 1)
{
    private readonly SemaphoreSlim free = new(places);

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
