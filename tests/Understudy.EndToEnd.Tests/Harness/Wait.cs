using System.Diagnostics;

namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>Polls for a state. The limit only ends a hang; it is no claim about speed.</summary>
public static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    /// <summary>The first value read that is accepted.</summary>
    public static async Task<T> ForAsync<T>(string what, Func<Task<T>> read, Func<T, bool> accept)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var value = await read();
            if (accept(value))
            {
                return value;
            }

            Assert.True(waited.Elapsed < Limit, $"Waited {Limit} for {what}. Last seen: {value}");

            // Each look costs Azurite several requests, which would slow the work that is waited for.
            var pause = (int)Math.Clamp(waited.ElapsedMilliseconds / 10, 100, 400);
            await Task.Delay(pause, TestContext.Current.CancellationToken);
        }
    }

    public static Task UntilAsync(string what, Func<Task<bool>> done) => ForAsync(what, done, isDone => isDone);

    public static Task UntilAsync(string what, Func<bool> done) => UntilAsync(what, () => Task.FromResult(done()));
}
