namespace Understudy.Data.Tests.Tables;

public class SumRowsTests
{
    private const string Header = "Area;People;Firms;Age\n";
    private const string Body = "Ash;1.200;31;40,5\nElm;3.450;12;38,1\nOak;2.075;55;44,0\nYew;980;27;41,2\n";

    [Theory]
    [InlineData("Total;7.705;500;41,0\n", "", 2)]
    [InlineData("Shire;7.705;125;41,0\n", "", 2)]
    [InlineData("", "Shire;7.705;125;41,0\n", 6)]
    [InlineData("", ";7.705;125;\n", 6)]
    [InlineData("", "Shire;7.706;125;41,0\n", 6)]
    public void Read_TotalAtEitherEnd_IsLeftOutAndSaid(string above, string below, int line)
    {
        var sample = new Sample(Header + above + Body + below);

        Assert.Equal(new Sample(Header + Body).Table(), sample.Table());
        Assert.StartsWith($"Line {line} was taken for the total", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Read_SavedRecipe_LeavesItOutAgain() =>
        Assert.Equal(
            "k|a|b / w|100|1 / x|250|8 / y|75|5",
            new Sample("k,a,b\nw,100,1\nx,250,8\ny,75,5\nAll,425,14\n").SteadyTable()
        );

    [Theory]
    [InlineData("party,votes\nBlue,425\nRed,100\nGreen,250\nGrey,75\n")]
    [InlineData(Header + "Total;9.999;500;41,0\n" + Body)]
    public void Read_RowThatMayBeATotal_IsKeptAndSaid(string text)
    {
        var sample = new Sample(text);

        Assert.Equal(text.Count('\n'), sample.Table().Split(" / ").Length);
        Assert.StartsWith("Line 2 was read as data, but may be the total", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData(Header + "Total;1.100;20;41,0\n" + Body)]
    [InlineData(Header + Body + "City;7.900;131;41,0\n")]
    [InlineData("k,a\nw,1\nx,2\ny,3\nz,6\n")]
    [InlineData("a,b\n10,100\n20,200\n40,400\n70,700\n")]
    [InlineData("k,a,b\nw,-100,5\nx,100,-2\ny,0,-3\nz,0,0\n")]
    [InlineData("sex,n\nTotal,90\nWomen,40\nMen,50\nTotal,30\nWomen,10\nMen,20\n")]
    public void Read_RowsThatOnlyLookLikeTotals_AreKept(string text) =>
        Assert.Equal(text.Count('\n'), new Sample(text).Table().Split(" / ").Length);

    [Fact]
    public void Read_StrictRecipe_KeepsTheTotal() =>
        Assert.Equal(
            5,
            new Sample(Header + "Total;7.705;125;41,0\n" + Body, recipe: Rereading.Naming("Firms")).Load().Rows
        );

    [Theory]
    [InlineData("Total,99999\n", "", 6000)]
    [InlineData("", "All,12000\n", 6001)]
    public void Read_LongTable_IsNotAddedUp(string above, string below, int rows) =>
        Assert.Equal(
            rows + 1,
            new Sample($"k,a\n{above}{Sample.Lines(6000, row => $"r{row},2")}{below}").Table().Split(" / ").Length
        );
}
