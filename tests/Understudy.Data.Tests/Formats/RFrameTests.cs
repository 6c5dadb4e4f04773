using Understudy.Data.Tests.Tables;

namespace Understudy.Data.Tests.Formats;

public class RFrameTests
{
    private const string Tabs = "x\ty\ng1\t1.5\t2\ng2\t3\t4\ng3\t5\t9\n";
    private const string Quoted = "\"x\" \"y\"\n\"g1\" 1.5 2\n\"g2\" 3 4\n\"g3\" 5 9\n";
    private const string Table = "1|x|y / g1|1.5|2 / g2|3|4 / g3|5|9";

    [Theory]
    [InlineData(Tabs, "t.tsv")]
    [InlineData(Quoted, "t.txt")]
    [InlineData(Quoted, "t.csv")]
    [InlineData("x y\ng1 1.5 2\ng2 3 4\ng3 5 9\n", "t.txt")]
    [InlineData("\"x\",\"y\"\n\"g1\",1.5,2\n\"g2\",3,4\n\"g3\",5,9\n", "t.csv")]
    public void Read_HeaderOneCellShort_LeavesTheFirstColumnNameless(string text, string name)
    {
        var sample = new Sample(text, name);

        Assert.Equal(Table, sample.SteadyTable());
        Assert.Contains("one cell fewer", Assert.Single(sample.Warnings));
        Assert.Equal(Table, new Sample(text, name, Rereading.Naming("x", "y")).Table());
    }

    [Fact]
    public void Read_QuotedTextsBetweenSpaces_AreCells() =>
        Assert.Equal(
            "the name|note|n / a, b||1 / c|5\" nail|2 / d|e f|7",
            new Sample(
                "\"the name\" \"note\" \"n\"\n\"a, b\" \"\" 1\n\"c\" \"5\\\" nail\" 2\n\"d\" \"e f\" 7\n",
                "t.txt"
            ).SteadyTable()
        );

    [Theory]
    [InlineData("x\ty\n1\t2\t\n3\t4\t\n5\t6\t\n", "x|y / 1|2 / 3|4 / 5|6")]
    [InlineData("Made\ttoday\nk\tx\ty\na\t1\t2\nb\t3\t4\n", "k|x|y / a|1|2 / b|3|4")]
    [InlineData(
        "good day\nhow are you\nsee you soon\nall is well\n",
        "1 / good day / how are you / see you soon / all is well"
    )]
    [InlineData("\"Hi all\"\nAnn park\nBo home\nCy sea\n", "1 / \"Hi all\" / Ann park / Bo home / Cy sea")]
    public void Read_OtherShortFirstLines_NameNoRows(string text, string table) =>
        Assert.Equal(table, new Sample(text, "t.txt").Table());

    [Theory]
    [InlineData("name,age\nAsh,Ann,34\nElm,Bo,51\nOak,Cy,28\n")]
    [InlineData("name\tage\nAnn\t34\tok\nBo\t51\tok\nCy\t28\tno\n")]
    [InlineData("x\ty\ng1\t1\t2\ng2\t3\ng3\t5\t9\n")]
    [InlineData("x\ty\ng1\t1\t2\ng1\t3\t4\ng3\t5\t9\n")]
    public void Load_BrokenTable_IsStillRefused(string text) =>
        Assert.Contains("has 3 cells", new Sample(text).Refusal().Message);

    [Fact]
    public void Load_StrictRecipeForLinesOfText_StillGetsThem() =>
        Assert.Equal(4, new Sample(Quoted, "t.txt", "{'objective':{'type':'coverage','column':1}}").Load().Rows);
}
