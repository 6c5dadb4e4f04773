using Understudy.Storage.Deletions;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class KeyedHashTests
{
    [Fact]
    public void Of_TheBytesZeroToSeven_IsSipHashsPublishedValue() =>
        Assert.Equal(
            0x93F5F5799A932462,
            new KeyedHash([.. Enumerable.Range(0, 16).Select(at => (byte)at)]).Of(0x0706050403020100)
        );
}
