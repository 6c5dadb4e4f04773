namespace Understudy.Data.Tests.Binding;

public class MarkBinderTests
{
    private const string Coverage = "'objective':{'type':'coverage','columns':'m*'},'constraint':{'size':2}";

    [Theory]
    [InlineData("1", "0")]
    [InlineData("TRUE", "false")]
    [InlineData("x", "")]
    [InlineData("3", "NA")]
    public void Select_TableOfMarks_CoversTheMostColumns(string yes, string no)
    {
        var rows = "a,1,1,1,0,0\nb,1,1,0,0,0\nc,0,0,1,1,0\nd,0,0,0,1,1\n".Replace("1", yes).Replace("0", no);

        var answer = new Sample("t,m1,m2,m3,m4,m5\n" + rows, recipe: $"{{{Coverage},'input':{{'id':'t'}}}}").Select();

        Assert.Equal(["a", "d"], answer.Items.Select(pick => pick.Id));
        Assert.Equal(5, answer.Value);
    }

    [Fact]
    public void Load_CoverageWithoutColumns_FindsTheMarks()
    {
        var header = "test" + string.Concat(Enumerable.Range(1, 8).Select(column => $",m{column}"));
        var rows = Sample.Lines(9, row => $"t{row},{string.Join(',', $"{row * 29:b8}".ToArray())}");

        Assert.Equal(
            ": coverage of m1..m8",
            new Sample($"{header}\n{rows}", recipe: "{'objective':{'type':'coverage'}}").Chosen()
        );
    }

    [Fact]
    public void Load_WordsAmongTheMarks_AreRefused() =>
        Assert.Contains(
            "line 2, column 'm2': 'red' is no mark",
            new Sample("m1,m2\n1,red\n0,blue\n", recipe: $"{{{Coverage}}}").Refusal().Message
        );
}
