namespace Understudy.Data.Tests.Formats;

public class CsvFormatTests
{
    [Theory]
    [InlineData("name,x\na,1\nb,2\n")]
    [InlineData("name;x\r\na;1\r\nb;2")]
    [InlineData("name\tx\ra\t1\rb\t2\r")]
    [InlineData("name|x\na|1\r\n\n  \nb|2\n\n")]
    [InlineData("name, x\n\"a\", \"1\"\nb , 2\n")]
    [InlineData("sep=;\nname;x\na;1\nb;2\n")]
    [InlineData("name,x,,\na,1,,\n,,,\nb,2,,\n,,,\n")]
    public void Read_AsSaved_GivesTheSameTable(string text) =>
        Assert.Equal("name|x / a|1 / b|2", new Sample(text).Table());

    [Theory]
    [InlineData("\"one, two\"", "one, two")]
    [InlineData("\"say \"\"hi\"\"\"", "say \"hi\"")]
    [InlineData("\"up\r\ndown\"", "up\r\ndown")]
    [InlineData("\"\"", "")]
    [InlineData("5\" nail", "5\" nail")]
    [InlineData("a;b|c", "a;b|c")]
    public void Read_AwkwardCell_KeepsItsText(string written, string expected) =>
        Assert.Equal(
            $"name|x / {expected}|1 / 3\" screw|2 / c|3",
            new Sample($"name,x\n{written},1\n3\" screw,2\nc,3\n").Table()
        );

    [Theory]
    [InlineData("name,x\na,1\n\"b,2\nc,3\n", "opens a cell on line 3")]
    [InlineData("name,x\n\"a,1\nb,2\n\"c\",3\n", "opens a cell on line 2")]
    [InlineData("name,x,y\na,1,2\nb,c,3,4\nd,5,6\n", "Line 3 has 4 cells")]
    [InlineData("name,x,y\n\"a\nb\",1,2\nc,3\nd,5,6\n", "Line 4 has 2 cells")]
    [InlineData("name,x,y\na,1,2\nb,3,4\nc,5", "Line 4 has 2 cells")]
    [InlineData("name,x\n", "no data rows")]
    [InlineData("", "empty")]
    [InlineData("<!DOCTYPE html>\n<p>Sign in</p>", "HTML")]
    public void Read_BrokenFile_NamesTheCause(string text, string expected) =>
        Assert.Contains(expected, new Sample(text).Refusal().Message);

    [Theory]
    [InlineData("name   x\n  a  1\n  b \t2\n", "data.txt", "name|x / a|1 / b|2")]
    [InlineData("0.5 1e3\n1.5 2\n", "data.txt", "1|2 / 0.5|1e3 / 1.5|2")]
    [InlineData("name\nItem 1\nItem 2\n", "data.csv", "name / Item 1 / Item 2")]
    public void Read_Spaces_SeparateOnlyATableOfNumbers(string text, string name, string expected) =>
        Assert.Equal(expected, new Sample(text, name).Table());

    [Fact]
    public void Read_Prose_GivesALineARow() =>
        Assert.Equal(
            "1 / Well, that \"went / \"Fine\", she said / It did, too",
            new Sample("Well, that \"went\n\"Fine\", she said\nIt did, too\n", "lines.txt").Table()
        );

    [Fact]
    public void Read_OneColumnOfDecimalCommas_IsNotSplit() =>
        Assert.Equal([1.5, 2.25, 3], new Sample("weight\n1,5\n2,25\n3\n").Numbers());

    [Fact]
    public void Read_SemicolonsAndDecimalCommasWithoutHeader_SplitsAtSemicolons() =>
        Assert.Equal([1.5, 2.5, 3.5, 4.5], new Sample("1,5;2,5\n3,5;4,5\n").Numbers());

    [Fact]
    public void Read_ManyBlocks_KeepsLinesAndNumbers()
    {
        var sample = new Sample("x,y\r\n" + Sample.Lines(70_000, row => row == 69_000 ? "NA,1\r" : $"{row},\"1\"\r"));

        Assert.Equal("69999", sample.Ids()[^1]);
        Assert.EndsWith("line 69002.", Assert.Single(sample.Warnings));
    }
}
