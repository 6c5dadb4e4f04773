namespace Understudy.Cli.Tests.Commands;

public sealed class RuleFlagTests : IDisposable
{
    private const string Towns = "select towns.csv --json";
    private const string People = "people.csv --id id --objective score --column x --size 3";

    private readonly Workshop shop = new();

    public RuleFlagTests() =>
        shop.Write("people.csv", "id,income,x\na,\"<$25,000\",1\nb,\"<$25,000\",2\nc,low,3\nd,high,4\ne,high,5\n");

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("--min region=r0:4 --min region=1")]
    [InlineData("--min region=1 --min Region=r0:4")]
    [InlineData("--min region=r0:4,r1:1 --min region=R0:2,r2:1")]
    public void Min_Repeated_AddsUp(string flags)
    {
        var picks = shop.Run($"{Towns} --size 6 {flags}").Json["items"]!.AsArray();
        var regions = picks.Select(pick => (string)pick!["fields"]!["region"]!);

        Assert.Equal(["r0", "r0", "r0", "r0", "r1", "r2"], regions.Order());
    }

    [Theory]
    [InlineData("\"slots\":{\"column\":\"region\"}", "--quota region=2", "--quota replaces the recipe's slots")]
    [InlineData("\"quotas\":{\"column\":\"region\",\"min\":2}", "--min region=1", "recipe's minimums of 'region'")]
    [InlineData("\"budget\":{\"column\":\"lat\",\"total\":9}", "--budget lon=90", "replaces the recipe's budget")]
    [InlineData("\"size\":2", "--size 3 --size 4", "--size takes one value, so only '4' counts")]
    public void Flag_ThatReplacesSomething_SaysSo(string rule, string flags, string warning)
    {
        shop.Write("recipe.json", $$"""{ "constraint": { {{rule}} } }""");

        var outcome = shop.Run($"{Towns} --recipe recipe.json {flags}");

        Assert.NotEmpty(outcome.Picks);
        Assert.Contains(warning, outcome.Errors);
    }

    [Theory]
    [InlineData("--where income=<$25,000", "ab")]
    [InlineData("--where income=low,<$25,000", "abc")]
    [InlineData("--min income=<$25,000:2,low:1", "abc")]
    public void Value_WithAComma_IsKeptWhole(string flags, string picks) =>
        Assert.Equal(picks, string.Concat(shop.Run($"select {People} {flags} --json").Picks.Order()));

    [Theory]
    [InlineData("", "--where income=<$25,000")]
    [InlineData("--algorithm streaming --where income=<$25,000", "")]
    public void Where_ValueWithACommaAndASummary_IsKeptWhole(string summarizing, string selecting)
    {
        shop.Run($"summarize {People} --out s {summarizing}".Trim());

        Assert.Equal(["b", "a"], shop.Run($"select s --json {selecting}".Trim()).Picks);
    }

    [Fact]
    public void Where_ValueThatNoRowHas_IsToldOf() =>
        Assert.Contains("No usable row has 'hihg'", shop.Run($"select {People} --where income=low,hihg").Errors);

    [Theory]
    [InlineData("--size many", "error: --size must be a whole number")]
    [InlineData("--quota region=x", "error: --quota must be a whole number from 0 to 2,147,483,647, not 'x'.")]
    [InlineData("--quota region=1 --min region=2", "error: The quota on 'region' asks for at least 2")]
    [InlineData("--metric geo --scale standard", "cannot have --scale standard")]
    [InlineData("--columns 7", "set --header false.")]
    public void Fault_OfAFlag_IsToldByThatFlag(string flags, string message) =>
        shop.Run($"{Towns} {flags}").AssertRefused(message);

    [Fact]
    public void Split_SetsWhatStandsBetweenLabels()
    {
        shop.Write("tests.csv", "id,lines\nt,a.rb:1 a.rb:2 b.rb:1\n");

        Assert.Equal(3, (int)shop.Run("select tests.csv --column lines --split space --json").Json["value"]!);
    }
}
