namespace Understudy.Data.Tests.Tables;

public class YearHeaderTests
{
    private static string Body(int columns, int rows) =>
        Sample.Lines(rows, row => $"L{row},{string.Join(',', ValuesOf(row).Take(columns))}");

    private static IEnumerable<int> ValuesOf(int row) =>
        Enumerable.Range(1, 4).Select(column => 1500 + (((row * 373) + (column * 611)) % 1000));

    [Theory]
    [InlineData("Land,2018,2019,2020,2021", 20)]
    [InlineData("Land,2018,2019,2020", 3)]
    [InlineData("Land,2020,2015,2010,2000", 20)]
    [InlineData("Land,2019,2020", 20)]
    public void Read_YearsOverValuesOfTheirSize_AreTheHeader(string header, int rows)
    {
        var sample = new Sample($"{header}\n{Body(header.Count(','), rows)}");

        Assert.StartsWith($"{header.Replace(',', '|')} / L0|", sample.SteadyTable());
        Assert.Contains("Line 1 was taken for the header", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Read_StrictRecipe_KeepsThemAsDataAndWarns()
    {
        var sample = new Sample("Land,2018,2019,2020\n" + Body(3, 20), recipe: Rereading.Naming("2", "3"));

        Assert.StartsWith("1|2|3|4 / Land|", sample.Table());
        Assert.Contains("unlike the rows below it", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Read_YearsInEveryRow_AreData()
    {
        var sample = new Sample(Sample.Lines(12, row => $"P{row},{1990 + row},{1991 + row},{1992 + (2 * row)}"));

        Assert.StartsWith("1|2|3|4 / P0|", sample.Table());
        Assert.Empty(sample.Warnings);
    }
}
