namespace Understudy.Data.Tests.Tables;

public class TableReaderTests
{
    private const string Table = "name,x,y,z\na,1,2,3\nb,4,5,6\nc,7,8,9\n";

    [Theory]
    [InlineData("Report\n" + Table, "above line 2")]
    [InlineData("Report,,,\n,,,\n" + Table, "above line 3")]
    [InlineData("Source,Survey,\n\nUpdated,2024-01-31,\n\n" + Table, "above line 5")]
    [InlineData("# made by a script, on a Monday\n" + Table, "above line 2")]
    [InlineData(",Place,,Height\n" + Table, "above line 2")]
    [InlineData(Table + "Total,12,15,18\n", "line 5")]
    [InlineData(Table + "\nSource: a survey,,,\nAll rights reserved\n", "line 6 and below")]
    [InlineData("name,x,y,z\na,1,2,3\nname,x,y,z\nb,4,5,6\nc,7,8,9\n", "repeat the header")]
    public void Read_TextAroundTheTable_IsLeftOutAndSaid(string text, string warning)
    {
        var sample = new Sample(text);

        Assert.Equal("name|x|y|z / a|1|2|3 / b|4|5|6 / c|7|8|9", sample.Table());
        Assert.Contains(warning, Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("name,x,y\na,1,2\nTotal,3,4\nb,5,6\n", 3)]
    [InlineData("name,land,x\nShell,NL,1\nTotal,FR,2\n", 2)]
    [InlineData("name,x,y\na,1,2\nb,,\n", 2)]
    [InlineData("a,,\nb,1,2\nc,3,4\nd,5,6\n", 4)]
    [InlineData("#ff0000,1\n#00ff00,2\n", 2)]
    public void Read_RowsThatOnlyLookLikeNotes_AreKept(string text, int rows) =>
        Assert.Equal(rows + 1, new Sample(text).Table().Split(" / ").Length);

    [Theory]
    [InlineData("1,2\n3,4\n", "1|2 / 1|2 / 3|4")]
    [InlineData("T,2,8\nI,5,12\n", "1|2|3 / T|2|8 / I|5|12")]
    [InlineData("NA,NaN\n3,4\n", "1|2 / NA|NaN / 3|4")]
    [InlineData("oops,1,2\n3,4,5\n", "1|2|3 / oops|1|2 / 3|4|5")]
    [InlineData("u1,red\nu2,blue\n", "1|2 / u1|red / u2|blue")]
    [InlineData("land,2019,2020\nA,5,6\n", "land|2019|2020 / A|5|6")]
    [InlineData("0,1\n0.5,0.5\n1.5,2.5\n3.5,0.1\n", "0|1 / 0.5|0.5 / 1.5|2.5 / 3.5|0.1")]
    [InlineData(",x\n0,5\n1,6\n", "1|x / 0|5 / 1|6")]
    [InlineData("# x,y\n1,2\n3,4\n", "x|y / 1|2 / 3|4")]
    [InlineData("x,x\n1,2\n", "x|x (2) / 1|2")]
    [InlineData("[a],[b]\n1,2\n", "[a]|[b] / 1|2")]
    public void Read_WithoutBeingTold_FindsTheHeader(string text, string expected) =>
        Assert.Equal(expected, new Sample(text).Table());

    [Theory]
    [InlineData("{}", "fruit|colour / fig|green", 1)]
    [InlineData("{'input':{'id':'Fruit'}}", "fruit|colour / fig|green", 0)]
    [InlineData("{'input':{'id':'1'}}", "1|2 / fruit|colour / fig|green", 0)]
    [InlineData("{'input':{'header':false}}", "1|2 / fruit|colour / fig|green", 0)]
    [InlineData("{'input':{'header':false,'skip':1}}", "1|2 / fig|green", 0)]
    public void Read_OnlyWords_WarnsUnlessTheRecipeSettlesTheHeader(string recipe, string expected, int warnings)
    {
        var sample = new Sample("fruit,colour\nfig,green\n", recipe: recipe);

        Assert.Equal(expected, sample.Table());
        Assert.Equal(warnings, sample.Warnings.Count);
    }
}
