namespace Understudy.Cli.Tests.Commands;

public sealed class EraseCommandTests : IDisposable
{
    private readonly Workshop shop = new Workshop().WithSummary();

    public void Dispose() => shop.Dispose();

    [Fact]
    public async Task Erase_SeveralAtOnce_RemovesEachRowFromTheFile()
    {
        var picks = shop.Run("select towns.summary --json").Picks[..3];
        bool IsInFile(string id) =>
            shop.Read("towns.summary").AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes($"Town-{id[1..]}-name"))
            >= 0;
        Assert.All(picks, id => Assert.True(IsInFile(id)));

        var outcomes = await Task.WhenAll(
            picks.Select(id => Task.Run(() => shop.Run($"erase towns.summary {id} --json")))
        );
        var after = shop.Run("select towns.summary --json");

        Assert.All(outcomes, outcome => Assert.Equal(1, (int)outcome.Json["erased"]!["rows"]!));
        Assert.All(picks, id => Assert.False(IsInFile(id)));
        Assert.Empty(after.Picks.Intersect(picks));
        Assert.Equal(3, (int)after.Json["deletions"]!["used"]!);
        Assert.Equal(["towns.csv", "towns.summary"], shop.Files);
    }

    [Theory]
    [InlineData("erase towns.csv T1", "not an Understudy summary")]
    [InlineData("erase towns.summary", "Name the ids")]
    [InlineData("erase towns.summary T1 --jsno", "Did you mean '--json'")]
    public void Erase_Misuse_ChangesNothing(string arguments, string cause)
    {
        var before = shop.Files.Select(shop.Read).ToList();

        shop.Run(arguments).AssertRefused(cause);
        Assert.Equal(before, shop.Files.Select(shop.Read));
    }
}
