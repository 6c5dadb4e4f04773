namespace Understudy.Cli.Tests.Commands;

public sealed class InspectCommandTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Inspect_Data_CountsEveryRowAndSaysWhichAreSkipped()
    {
        shop.Write("gaps.csv", "name;x\na;1,5\nb;NA\nc;2\n");
        var facts = shop.Run("inspect gaps.csv --json").Json;

        Assert.Equal(("csv", ";", 3), ((string?)facts["format"], (string?)facts["separator"], (int)facts["rows"]!));
        Assert.Equal("""["name","x"]""", facts["columns"]!.ToJsonString());
        Assert.Equal((1, 3), ((int)facts["skipped"]!["rows"]!, (int)facts["skipped"]!["firstLines"]![0]!));
    }

    [Fact]
    public void Inspect_DataThatTheChosenObjectiveRefuses_StillReportsOnIt()
    {
        shop.Write("faulty.csv", "x\n1\n2\nthree\n");
        var outcome = shop.Run("inspect faulty.csv");

        Assert.Equal(0, outcome.Exit);
        Assert.Matches(@"Rows\s+3", outcome.Output);
        Assert.Contains("line 4", outcome.Errors);
    }

    [Fact]
    public void Inspect_Summary_ListsWhatItHolds()
    {
        var summary = Summary.FromBytes(shop.WithSummary().Read("towns.summary"));
        var facts = shop.Run("inspect towns.summary --json").Json;

        Assert.Equal(summary.Ids, facts["ids"]!.AsArray().Select(id => (string?)id));
        Assert.Equal(
            (60, 60, summary.Buckets.Length),
            ((int)facts["rows"]!, (int)facts["referenceRows"]!, facts["buckets"]!.AsArray().Count)
        );
        Assert.Equal(summary.Recipe.ToJson(), Recipe.Parse(facts["recipe"]!.ToJsonString()).ToJson());
        Assert.Contains(summary.Version, shop.Run("inspect towns.summary").Output);
    }
}
