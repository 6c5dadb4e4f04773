using Understudy.Storage;
using Understudy.Storage.Blobs;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class WorkerCacheTests
{
    private readonly WorkerCache cache = new(new ServiceSettings { CacheMegabytes = 2 });
    private readonly List<string> loaded = [];

    [Fact]
    public async Task Get_PastTheCapacity_DropsTheLeastRecentlyUsed()
    {
        foreach (var name in "a b a c a b".Split(' '))
        {
            await GetAsync(name, 1 << 20);
        }

        Assert.Equal(["a", "b", "c", "b"], loaded);
    }

    [Fact]
    public async Task Get_PastTheCapacity_DropsALargeValueBeforeAnOlderSmallOne()
    {
        await GetAsync("small", 1);
        await GetAsync("a", 1 << 20);
        await GetAsync("b", 1 << 20);
        await GetAsync("small", 1);

        Assert.Equal(["small", "a", "b"], loaded);
    }

    [Fact]
    public async Task Get_ValueAboveTheCapacity_IsGivenButNotKept()
    {
        await GetAsync("small", 1);
        Assert.Equal("huge", await GetAsync("huge", 3 << 20));
        await GetAsync("huge", 3 << 20);
        await GetAsync("small", 1);

        Assert.Equal(["small", "huge", "huge"], loaded);
    }

    [Fact]
    public async Task Get_WhileLoading_SharesTheLoadButDoesNotRememberItsFailure()
    {
        var load = new TaskCompletionSource<(string, long)>();
        var (first, second) = (cache.GetAsync("a", () => load.Task), GetAsync("a", 1));

        load.SetException(new IOException());

        await Assert.ThrowsAsync<IOException>(() => first);
        await Assert.ThrowsAsync<IOException>(() => second);
        Assert.Equal("a", await GetAsync("a", 1));
    }

    private Task<string> GetAsync(string name, long bytes) => cache.GetAsync(name, () =>
        {
            loaded.Add(name);
            return Task.FromResult((name, bytes));
        });
}
