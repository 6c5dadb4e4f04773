using Understudy.Data.Tests.Tables;

namespace Understudy.Data.Tests.Formats;

public class LibsvmFormatTests
{
    private const string Rows = "+1 1:0.5 3:-2\n-1 2:4\n+1 3:1\n";

    [Theory]
    [InlineData(Rows)]
    [InlineData("# from 0\n1 0:0.5 2:-2\n0 1:4\n1 2:1\n")]
    [InlineData("3 qid:1 1:0.5 3:-2 # a\n1,2 qid:1 2:4\n0.5 qid:2 3:1\n")]
    public void Read_AnyForm_GivesASparseMatrix(string text)
    {
        var sample = new Sample(text, "rows.svm");

        Assert.Equal("1|2|3 / 0.5|0|-2 / 0|4|0 / 0|0|1", sample.SteadyTable());
        Assert.Contains("label", Assert.Single(sample.Warnings));
        Assert.Equal(": cosine of 1..3", sample.Chosen());
    }

    [Fact]
    public void Read_ThreePairsUnderAnyName_GiveASparseMatrix() =>
        Assert.Equal("1|2|3 / 0.5|1|4", new Sample("1 1:0.5 2:1 3:4\n", "train").Table());

    [Theory]
    [InlineData("1 2:x\n", "Line 101 needs index:value")]
    [InlineData("x,y\n", "Line 101 does not start with a number")]
    [InlineData("1 2000000000:1\n", "limit of 100000 columns")]
    public void Load_Fault_IsRefused(string last, string message) =>
        Assert.Contains(message, new Sample(Sample.Lines(100, _ => "1 1:2") + last, "rows.svm").Refusal().Message);

    [Theory]
    [InlineData("1 10:30 11:45\n2 12:05 13:20\n", "{}")]
    [InlineData("1 3:16 is a verse\n2 4:8 is another\n", "{}")]
    [InlineData("10.0.0.1 80:8799 443:1 500:2\n", "{}")]
    [InlineData("1 102:08\n2 99:70\n", "{}")]
    [InlineData("1 0:2 4:2 1:1\n2 1:0 2:2 3:1\n", "{}")]
    [InlineData("1 1:0.5 2:1 3:4\n", "{'objective':{'type':'coverage','column':1}}")]
    public void Read_TimesOrTextOrAStrictRecipeForText_IsNoMatrix(string text, string recipe) =>
        Assert.Contains(":", new Sample(text, "t.txt", recipe).Table());
}
