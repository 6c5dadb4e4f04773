namespace Understudy.Cli.Tests.Commands;

public sealed class SummarizeCommandTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("centralized")]
    [InlineData("streaming")]
    public void Summarize_StandardInput_GivesTheSummaryOfTheFile(string algorithm)
    {
        var piped = shop.Run(
            $"summarize - --out piped --seed 7 --algorithm {algorithm} --json",
            shop.Read("towns.csv")
        ).Json;
        var told = shop.Run($"summarize towns.csv --out filed --seed 7 --algorithm {algorithm}");

        Assert.Equal(shop.Read("filed"), shop.Read("piped"));
        Assert.Equal(
            (60, shop.Read("piped").Length, 7),
            ((int)piped["rows"]!, (int)piped["bytes"]!, (int)piped["recipe"]!["seed"]!)
        );
        Assert.StartsWith("Wrote filed:", told.Output);
    }

    [Fact]
    public void Summarize_Refused_LeavesTheOldSummaryAndNothingElse()
    {
        var before = shop.WithSummary().Read("towns.summary");

        shop.Run("summarize towns.csv --out towns.summary --columns name").AssertRefused("is not a number");
        Assert.Equal(before, shop.Read("towns.summary"));
        Assert.Equal(["towns.csv", "towns.summary"], shop.Files);
    }

    [Theory]
    [InlineData("summarize towns.csv --out ./towns.csv", "would be lost")]
    [InlineData("summarize towns.csv --out absent/summary", "does not exist")]
    [InlineData("summarize towns.csv", "--out")]
    [InlineData("summarize towns.summary --out other", "is a summary")]
    public void Summarize_Misuse_ExitsWith2AndNamesTheCause(string arguments, string cause) =>
        shop.WithSummary().Run(arguments).AssertRefused(cause);
}
