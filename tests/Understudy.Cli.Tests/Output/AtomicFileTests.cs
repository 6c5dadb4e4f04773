using Understudy.Cli.Output;

namespace Understudy.Cli.Tests.Output;

public sealed class AtomicFileTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Write_ThroughALink_ReplacesTheFileItselfAndKeepsItPrivate()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Links need a privilege on Windows, and files have no mode.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(shop.PathOf("towns.csv"), Private);
        File.CreateSymbolicLink(shop.PathOf("link"), "towns.csv");

        Assert.Throws<InvalidInputException>(() => new AtomicFile(shop.PathOf("link"), shop.PathOf("towns.csv")));
        new AtomicFile(shop.PathOf("link")).Write(new byte[] { 1, 2 });

        Assert.Equal([1, 2], shop.Read("towns.csv"));
        Assert.Equal(Private, File.GetUnixFileMode(shop.PathOf("towns.csv")));
        Assert.Equal(["link", "towns.csv"], shop.Files);
    }
}
