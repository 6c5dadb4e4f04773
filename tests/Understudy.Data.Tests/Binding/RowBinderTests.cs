using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Tests.Binding;

public class RowBinderTests
{
    private const string ByKey = "{'input':{'id':'k'},'objective':{'type':'score','column':'x'}}";

    [Fact]
    public void Bind_Gaps_AreSkippedWithOneWarningAndStillNumbered()
    {
        var sample = new Sample(
            "x,y,note\n1,2,\n,3,a\n4,NA,b\n5,6,c\n",
            recipe: "{'objective':{'type':'log-det','columns':['x','y'],'metric':'euclidean'}}"
        );

        Assert.Equal(["0", "3"], sample.Ids());
        Assert.Equal(
            "Skipped 2 rows with an empty, NA or non-finite value (1 in 'x', 1 in 'y'): lines 3, 4.",
            Assert.Single(sample.Warnings)
        );
    }

    [Fact]
    public void Load_RepeatedIds_KeepsTheLaterAndComparesExactly()
    {
        var sample = new Sample("k,x\n00501,1\nNA,2\n,3\n501,4\n00501,5\nna,6\n", recipe: ByKey);

        Assert.Equal([2, 4, 5, 6], sample.Numbers());
        Assert.Contains("1 row has an id that comes again", sample.Warnings[1]);
        Assert.Equal(["NA", "501", "00501", "na"], sample.Ids());
    }

    [Theory]
    [InlineData("secret", "'type':'log-det'", "is not a number")]
    [InlineData("2e15", "'type':'log-det'", "too large")]
    [InlineData("-0.5", "'type':'feature-based'", "negative")]
    [InlineData("90.5", "'type':'log-det','metric':'geo'", "no latitude")]
    public void Bind_UnusableCell_NamesLineAndColumnAndKeepsItOutOfLogs(string cell, string objective, string problem)
    {
        var error = new Sample(
            $"a,b\n1,2\n{cell},4\n",
            recipe: $"{{'objective':{{{objective},'columns':['a','b']}}}}"
        ).Refusal();

        Assert.StartsWith($"data.csv, line 3, column 'a': '{cell}' ", error.Message);
        Assert.Contains(problem, error.WithoutData);
        Assert.DoesNotContain(cell, error.WithoutData);
    }

    [Fact]
    public void Load_OnlyGaps_IsRefused() =>
        Assert.Contains("no usable rows", new Sample("k,x\na,\nb,NA\n", recipe: ByKey).Refusal().Message);

    [Fact]
    public void Bind_Groups_IgnoreCaseSpacingAndFormAndMayBeEmpty()
    {
        var sample = new Sample(
            "g,x\nSão Paulo,1\n\" SA\u0303O  PAULO\",2\n,3\nNA,4\nsão paulo.,5\n",
            recipe: "{'constraint':{'quotas':[{'column':'g'}]}}"
        );

        Assert.Equal(
            new[] { "são paulo", "são paulo", "", "na", "são paulo." }.Select(Hashing.Label),
            sample.Rows().Sets(1).Sets.Values.ToArray()
        );
        Assert.Contains("line 6 differs from another only by a full stop", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("\"Cafe\u0301, CAFÉ au-lait 42\"", "", "café|au|lait|42")]
    [InlineData("Sci-Fi; film noir ;;sci-fi", ",'separator':';'", "sci-fi|film noir")]
    [InlineData("\"[\"\"Film Noir\"\", 7]\"", "", "film noir|7")]
    [InlineData("\"['Film Noir', 'x']\"", "", "film noir|x")]
    public void Bind_Labels_GivesEachTokenOnce(string cell, string separator, string expected) =>
        Assert.Equal(
            expected.Split('|').Select(Hashing.Label).Order(),
            new Sample($"t,n\n{cell},1\n", recipe: $"{{'objective':{{'type':'coverage','column':'t'{separator}}}}}")
                .Rows()
                .Sets(0)[0]
                .ToArray()
        );

    [Theory]
    [InlineData(64, 66)]
    [InlineData(65, 2)]
    public void Bind_Fields_LeaveOutLongVectors(int width, int expected)
    {
        var (names, ones) = (
            string.Join(',', Enumerable.Range(0, width).Select(column => $"v{column}")),
            string.Join(',', Enumerable.Repeat(1, width))
        );
        var sample = new Sample(
            $"name,pair,long,{names}\na,[1 2],\"[{ones}]\",{ones}\n",
            recipe: "{'objective':{'type':'feature-based','columns':'v*'}}"
        );
        var fields = sample.Rows().Fields;

        Assert.Equal(expected, fields.Length);
        Assert.Equal(["name=a", "pair=[1 2]"], fields[..2].Select(field => $"{field.Name}={field.Values.Text(0)}"));
    }

    [Theory]
    [InlineData("'columns':'v*'", "v70")]
    [InlineData("'columns':['v0','v1']", "V299")]
    public void Select_ConditionOnAColumnThatPicksDoNotCarry_IsObeyed(string columns, string tested)
    {
        var header = string.Join(',', Enumerable.Range(0, 300).Select(column => $"v{column}"));
        var table = $"{header}\n" + Sample.Lines(5, row => string.Join(',', Enumerable.Repeat(row + 1, 300)));
        var objective = $"'objective':{{'type':'feature-based',{columns}}}";
        var plain = new Sample(table, recipe: $"{{{objective}}}");
        var limited = new Sample(table, recipe: $"{{{objective},'constraint':{{'where':{{'{tested}':2}}}}}}");

        var asked = plain.Source().Select(plain.Recipe, new SelectOptions { Where = [Filter.OneOf(tested, "2")] });

        Assert.Equal("1", Assert.Single(asked.Items).Id);
        Assert.Equal("1", Assert.Single(limited.Select().Items).Id);
        Assert.Empty(RowBinder.OptionsOf(plain.Recipe));
        Assert.NotEmpty(RowBinder.OptionsOf(limited.Recipe));
    }

    [Fact]
    public void Bind_GapInALoneColumnThatTheRecipeFills_KeepsTheRow() =>
        Assert.Equal(
            [1, 7, 3],
            new Sample(
                "k,x\na,1\nb,NA\nc,3\n",
                recipe: "{'input':{'fill':{'x':7}},'objective':{'type':'score','column':'x'}}"
            ).Numbers()
        );
}
