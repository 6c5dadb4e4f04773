namespace Understudy.Data.Tests;

/// <summary>What an answer says of itself, from data and from a summary alike.</summary>
public class AnswerWarningsTests
{
    private const string ByX = "'objective':{'type':'score','column':'x'}";

    // Three rows share each of two households, and the other six have none.
    private static readonly string People =
        "home,x,price\n" + Sample.Lines(12, row => $"{(row < 6 ? $"h{row / 3}" : "")},{(row * 5 % 12) + 1}.5,4");

    [Theory]
    [InlineData("'quotas':{'column':'home'}", "3 of the 5 picks asked for, because every other row would break the")]
    [InlineData("'quotas':{'column':'home'}", "quota on 'home', in which the 6 rows with an empty cell are one group")]
    [InlineData("'budget':{'column':'price','total':9}", "every other row would break the budget of 'price'.")]
    [InlineData("'slots':{'column':'home'}", "every other row would break the slots of 'home'.")]
    [InlineData("'where':{'home':'h0'}", "3 of the 5 picks asked for, because no other row can be picked.")]
    public void Select_FewerPicksThanTheSize_NamesTheRule(string rule, string expected) =>
        Assert.All(WarningsOf(People, $"{ByX},'constraint':{{'size':5,{rule}}}"), told =>
            Assert.Contains(expected, Assert.Single(told))
        );

    [Theory]
    [InlineData("'size':3,'quotas':{'column':'home'}")]
    [InlineData("'quotas':{'column':'home'}")]
    [InlineData("'budget':{'column':'price','total':9}")]
    public void Select_AsManyPicksAsWereAskedFor_HasNoWarning(string rules) =>
        Assert.All(WarningsOf(People, $"{ByX},'constraint':{{{rules}}}"), Assert.Empty);

    [Fact]
    public void Select_MinimumThatADeletionBreaks_IsAWarning()
    {
        var sample = new Sample(People, recipe: $"{{{ByX},'constraint':{{'quotas':{{'column':'home','min':3}}}}}}");

        var answer = sample.Source().Select(sample.Recipe, ["0"]);

        Assert.Equal("Minimums not met: home 'h0' has 2 of 3.", Assert.Single(answer.Warnings));
        Assert.Equal(answer.Warnings, sample.Warnings);
    }

    [Fact]
    public void Select_OnePickThatAddsNothing_IsCounted() =>
        Assert.All(WarningsOf("x\n3\n2\n0\n0\n", $"{ByX},'constraint':{{'size':3}}"), told =>
            Assert.StartsWith("1 of the 3 picks adds nothing", Assert.Single(told))
        );

    [Fact]
    public void Select_SecondHeaderReadAsARow_NamesThatPick()
    {
        var spectra = "name,a,b\nWavenumber,9090.91,9009.01\n" + Sample.Lines(40, row => $"S{row},0.{row},0.{row % 7}");

        Assert.All(WarningsOf(spectra, "'constraint':{'size':4}"), told =>
            Assert.Contains("lie far from all other rows: 'Wavenumber'.", Assert.Single(told))
        );
    }

    [Theory]
    [InlineData("'type':'graph-cut'", "redundancy weighs next to nothing")]
    [InlineData("'type':'saturated-coverage'", "alpha is above 0.02,")]
    [InlineData("'type':'saturated-coverage','alpha':0.019", null)]
    public void Select_AimWhoseOptionsDoNotSuitTheSize_SaysThatThePicksMayBeAlike(string aim, string? expected)
    {
        var points = "a,b\n" + Sample.Lines(200, row => row % 2 == 0 ? $"1.{row},0" : $"0,1.{row}");

        Assert.All(WarningsOf(points, $"'objective':{{{aim},'columns':'*'}},'constraint':{{'size':4}}"), told =>
        {
            Assert.Equal(expected is null ? 0 : 1, told.Count);
            Assert.All(told, warning => Assert.Contains(expected!, warning));
        });
    }

    [Fact]
    public void Select_NegativeScores_AreRefusedUnlessAConditionBarsThem()
    {
        const string Points = "x\n3\n-1\n2\n";
        var barring = new Sample(Points, recipe: $"{{{ByX},'constraint':{{'where':{{'x':{{'min':0}}}}}}}}");

        Assert.Contains("(--where 'x>=0')", new Sample(Points, recipe: $"{{{ByX}}}").Refusal().Message);
        Assert.Equal(5, barring.Select().Value);
        Assert.Equal(5, Summary.FromBytes(barring.Source().Summarize(barring.Recipe).ToBytes()).Select().Value);
        Assert.Equal(4, barring.Source().Select(barring.Recipe, new SelectOptions { Keep = ["1"] }).Value);
    }

    private static IReadOnlyList<string>[] WarningsOf(string table, string keys)
    {
        var sample = new Sample(table, recipe: $"{{{keys},'seed':1}}");
        return [sample.Select().Warnings, sample.Source().Summarize(sample.Recipe).Select().Warnings];
    }
}
