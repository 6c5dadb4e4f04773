namespace Understudy.Data.Tests.Tables;

/// <summary>What a lenient reading finds above and below a table, and what a strict one leaves as it is.</summary>
public class TableBoundsTests
{
    private const string Header = "Tree,Kind,Age,Height\n";
    private const string Named = "{'objective':{'type':'log-det','columns':['Age','Height']}}";

    private static readonly string Body = Sample.Lines(8, row =>
        $"T{row},{(row % 2 == 0 ? "pear" : "plum")},{10 + (3 * row)},{2 + (row % 3)}"
    );

    [Theory]
    [InlineData("see,the,notes,further down\n" + Header, "", "above line 2")]
    [InlineData(Header + ",,years,m\n", "", "taken for units")]
    [InlineData(Header + ",,-,-\n", "", "taken for units")]
    [InlineData(Header + "T,pear,Young,Low\n", "", "taken for units")]
    [InlineData(Header + "name,sort,(a),(ft)\n", "", "taken for units")]
    [InlineData(Header + "code,sort,winters,ells\n", "", "taken for units")]
    [InlineData(Header, "Checked,,,\nby two people,,,\non the,same day,,\n", "line 10 and below")]
    [InlineData(Header, "Mean,,20.5,2.9\n", "line 10")]
    [InlineData(Header, "\nPlot,Soil,Acidity,Depth\nP1,clay,7,30\n", "end above line 11")]
    [InlineData(Header, "\nThe plots\nPlot,Soil,Acidity\nP1,clay,7\n", "end above line 11")]
    public void Read_WhatStandsAround_IsLeftOutAndSaid(string above, string below, string warning)
    {
        var sample = new Sample(above + Body + below);

        Assert.Equal(new Sample(Header + Body).Table(), sample.Table());
        Assert.Contains(warning, Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData(Header + ",,years,m\n", "", "--lenient true")]
    [InlineData(Header, "\nPlot,Soil,Acidity,Depth\nP1,clay,7,30\n", "--end")]
    public void Load_NamedColumns_AreRefusedWithTheFlagThatHelps(string above, string below, string flag) =>
        Assert.Contains(flag, new Sample(above + Body + below, recipe: Named).Refusal().Message);

    [Fact]
    public void Read_SkipAndEnd_CutOutTheTable() =>
        Assert.Equal(
            "Tree|Kind|Age|Height / T0|pear|10|2 / T1|plum|13|3",
            Sample.Fixture("t.xlsx", "{'input':{'skip':3,'end':6}}").Table()
        );

    [Fact]
    public void Read_NamedColumnsBelowANote_FindTheirHeader() =>
        Assert.Equal(10, Sample.Fixture("t.xlsx", $"{{'input':{{'end':14}},{Named[1..]}").Load().Rows);

    [Fact]
    public void Select_HeaderOfWavelengths_IsNoRow()
    {
        var sample = Sample.Fixture("spectra.csv");

        Assert.Equal(25, sample.Load().Rows);
        Assert.Contains("Line 1 was taken for the header", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Read_HeaderOfDosesOverLargerValues_IsNoRow() =>
        Assert.StartsWith(
            "sample|0.5|1|2|4 / s0|",
            new Sample(
                "sample,0.5,1,2,4\n"
                    + Sample.Lines(9, row =>
                        $"s{row},{200 + (80 * row)},{900 - (70 * row)}," + $"{100 + (row * row * 9)},{50 * (row + 1)}"
                    )
            ).Table()
        );

    [Theory]
    [InlineData("spectra.csv", "'type':'log-det','columns':'1..20'", 26)]
    [InlineData("pool.csv", "'type':'coverage','column':3", 151)]
    public void Load_OddFirstRowUnderNumberedColumns_StaysDataWithAWarning(string name, string objective, int rows)
    {
        var sample = Sample.Fixture(name, $"{{'objective':{{{objective}}}}}");

        Assert.Equal(rows, sample.Load().Rows);
        Assert.Contains("unlike the rows below it", sample.Warnings[0]);
    }

    [Theory]
    [InlineData("null", new[] { 1, 2, -999, 4, 7, 8.0 })]
    [InlineData("[-999]", new[] { 1, 2, 7, 8.0 })]
    public void Load_GapMarks_SkipTheirRows(string missing, double[] expected) =>
        Assert.Equal(
            expected,
            new Sample(
                "Age,Height\n1,2\n?,3\n-999.0,4\n5,.\n-,6\n7,8\n",
                recipe: $"{{'input':{{'missing':{missing}}},{Named[1..]}"
            ).Numbers()
        );

    [Fact]
    public void Load_DeclaredMarkInManyRows_LeavesAColumnOfNumbers() =>
        Assert.Equal(
            ": euclidean of a,b",
            new Sample(
                "a,b\n" + Sample.Lines(30, row => $"{row * row},{(row % 3 == 0 ? "trace" : row)}"),
                recipe: "{'input':{'missing':'Trace'}}"
            ).Chosen()
        );
}
