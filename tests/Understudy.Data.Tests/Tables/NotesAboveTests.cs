namespace Understudy.Data.Tests.Tables;

public class NotesAboveTests
{
    private static string People => Sample.Lines(8, row => $"P{row},cook,{30 + (row * row)},yes,Rome,x{row}");

    [Theory]
    [InlineData("NAME: towns\nCOMMENT: nine towns by the sea\nTYPE: A B\nNODE_COORD_SECTION\n")]
    [InlineData("NAME : towns\nSIZE : 9\nNODE_COORD_SECTION\n")]
    public void Read_DetailsAboveNumbersBetweenSpaces_AreTitles(string details)
    {
        var sample = new Sample(
            details + Sample.Lines(30, row => $"{row + 1} {row * row % 17}.5 {row % 7}.0") + "EOF\n",
            "t.tsp"
        );

        Assert.StartsWith("1|2|3 / 1|0.5|0.0 / 2|", sample.SteadyTable());
        Assert.Equal(30, sample.Load().Rows);
    }

    [Fact]
    public void Read_NotesStrewnOverTheCellsAboveTheHeader_AreTitles()
    {
        var sample = new Sample(
            "Some,,,,,\nat,the,top,,of,it\nor,merging,,,,cells\nName,Job,Age,Kids,Town,Code\n" + People
        );

        Assert.StartsWith("Name|Job|Age|Kids|Town|Code / P0|", sample.SteadyTable());
        Assert.Contains("above line 4 was taken for a title", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("Name:,Job:,Age:,Kids:,Town:,Code:\n", "Name:|")]
    [InlineData(",Job,Age,Kids,Town,Code\nQ,cook,,,,\nR,cook,old,yes,Bern,y\n", "1|Job|")]
    public void Read_HeaderThatLooksLikeANote_Stays(string top, string start) =>
        Assert.StartsWith(start, new Sample(top + People).Table());
}
