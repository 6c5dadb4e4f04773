namespace Understudy.Data.Tests.Numbers;

/// <summary>A range in <c>where</c> takes a cell for the number that the readers take it for.</summary>
public class RangeTests
{
    [Theory]
    [InlineData("x\ty\n1,5E1\t1\n2,5\t1\n", "{}", 15)]
    [InlineData("x\ty\n1 234,567\t1\n2,5\t1\n", "{}", 1234.567)]
    [InlineData("x\ty\n1,234e3\t1\n2.5\t1\n", "{}", 1_234_000)]
    [InlineData("x\ty\n1234,567\t1\n2,5\t1\n", "{}", 1234.567)]
    [InlineData("x\ty\n1.234.567\t1\n2,5\t1\n", "{}", 1_234_567)]
    [InlineData("x\ty\n1.234\t1\n2,5\t1\n", "{'decimal':','}", 1234)]
    [InlineData("[{'x':7.5},{'x':'2,5'}]", "{'decimal':','}", 7.5)]
    public void Where_OnTheNumberThatWasRead_FindsItsRow(string text, string input, double number)
    {
        var sample = Sample.Json(text, "data", $"{{'input':{input},'objective':{{'type':'score','column':'x'}}}}");
        var summary = sample.Source().Summarize(sample.Recipe);

        var answer = summary.Select(new SelectOptions { Where = [Filter.Between("x", number, number)] });

        Assert.Equal(number, sample.Numbers()[0]);
        Assert.Equal("0", Assert.Single(answer.Items).Id);
    }

    [Theory]
    [InlineData("1 2")]
    [InlineData("1,2,3.5")]
    [InlineData("5'11")]
    public void Where_OnWhatIsReadAsText_PassesItOver(string cell)
    {
        var sample = new Sample(
            $"x\ty\n{cell}\t1\n7\t1\n",
            recipe: "{'objective':{'type':'score','column':'y'},'constraint':{'where':{'x':{'min':0}}}}"
        );

        Assert.Equal("1", Assert.Single(sample.Select().Items).Id);
    }
}
