namespace Understudy.Data.Tests.Tables;

public class HeaderLevelsTests
{
    private const string Frame = ",h,h,w,w\n,mean,std,mean,std\nteam,,,,\n";
    private const string FrameNames = "team|h mean|h std|w mean|w std";
    private const string Ids = "\"{\"\"ImportId\"\":\"\"a\"\"}\",\"{\"\"ImportId\"\":\"\"b\"\"}\",x,y,z\n";

    private static string Body(int rows) =>
        Sample.Lines(rows, row => $"T{row},{row * row}.5,{9 - row}.25,{row % 3}.5,{7 * row % 5}.75");

    private static string Answers =>
        Sample.Lines(12, row =>
            $"{900 + (7 * row)},{(row % 2 == 0 ? "Yes" : "No")},{(row % 3 == 0 ? "Tea," : ",Milk")}"
        );

    [Theory]
    [InlineData(Frame, FrameNames, 8)]
    [InlineData(Frame, FrameNames, 1)]
    [InlineData(",h,,w,\n,mean,std,mean,std\nteam,,,,\n", FrameNames, 8)]
    [InlineData("team,h,,w,\n,mean,std,mean,std\n", FrameNames, 8)]
    [InlineData("team,h,,w,\n,mean,std,mean,std\n,cm,cm,kg,kg\n", FrameNames, 8)]
    [InlineData(",h,h,w,w\n,mean,std,mean,std\n", "1|h mean|h std|w mean|w std", 8)]
    [InlineData(",a,b,c,d\n,sum,sum,sum,sum\nteam,,,,\n", "team|a|b|c|d", 8)]
    [InlineData("Price,a,b,c,d\nTicker,XY,XY,XY,XY\nDay,,,,\n", "Day|a|b|c|d", 8)]
    [InlineData(",s,s,s,s\nsize,1,5,7,9\nteam,,,,\n", "team|s 1|s 5|s 7|s 9", 8)]
    [InlineData(",a,a,b,b\nyear,2019,2020,2019,2020\n", "year|a 2019|a 2020|b 2019|b 2020", 8)]
    [InlineData("team,a,,b,\n,2019,2020,2020,2021\n", "team|a 2019|a 2020|b 2020|b 2021", 8)]
    [InlineData("net,1,1,2,2\nnode,1,1,1,1\nside,l,r,l,r\n,,,,\n", "1|1 1 l|1 1 r|2 1 l|2 1 r", 8)]
    [InlineData("net,1,1,2,2\nnode,3,4,1,4\n,,,,\n", "1|1 3|1 4|2 1|2 4", 8)]
    [InlineData("team,A,,B,\n,x,,x,y\n,lo,hi,lo,lo\n", "team|A x lo|A x hi|B x lo|B y lo", 8)]
    [InlineData("Id,Q1,Q2,Q3,Q4\nCode,Age,Size,Pay,Rent\n" + Ids, "Id|Q1|Q2|Q3|Q4", 8)]
    [InlineData("Id,Q1,Q2,Q3,Q4\nCode,Age,Size,Pay,Rent\n" + Ids, "Id|Q1|Q2|Q3|Q4", 1)]
    public void Read_SeveralRows_NameTheColumnsTogether(string header, string names, int rows)
    {
        var sample = new Sample(header + Body(rows));

        Assert.Equal(
            new Sample(names.Replace('|', ',') + "\n" + Body(rows), recipe: "{'input':{'header':true}}").Table(),
            sample.SteadyTable()
        );
        Assert.Matches(@"^Lines 1 to \d were taken for the header", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("Id,Awake?,Drinks?,\n,Response,Tea,Milk\n", "Id|Awake?|Drinks? Tea|Drinks? Milk")]
    [InlineData("Id,Awake?,Drinks?,\n,Antwort,Tea,Milk\n", "Id|Awake? Antwort|Drinks? Tea|Drinks? Milk")]
    [InlineData("Id,Awake?,Tea?,Milk?\n,Response,Response,Response\n", "Id|Awake?|Tea?|Milk?")]
    [InlineData("Id,Awake?,Tea?,Milk?\n,Antwort,Antwort,Antwort\n", "Id|Awake?|Tea?|Milk?")]
    public void Read_SurveysSecondRow_IsNoRespondent(string header, string names) =>
        Assert.StartsWith($"{names} / 900|Yes|", new Sample(header + Answers).SteadyTable());

    [Theory]
    [InlineData("land,a,a,b\nsize,4,5,3\n", "1|a 4|a 5|b 3")]
    [InlineData("a,a,b,b\n10,20,10,20\n", "a 10|a 20|b 10|b 20")]
    public void Read_NumberedLevelRightAboveTheRows_IsNoRow(string header, string names) =>
        Assert.StartsWith(
            $"{names} / 0|",
            new Sample(header + Sample.Lines(6, row => $"{row},{row * row}.5,{9 - row},3.5")).SteadyTable()
        );

    [Theory]
    [InlineData("item,n,n,n\nControl,12,15,19\n\n", " / Control|12|")]
    [InlineData("item,n,n,n\n,12,15,19\n", " / |12|")]
    [InlineData("id,n,n,n\nref,1.5,2.5,3.5\n", " / ref|1.5|")]
    public void Read_OddFirstRowUnderRepeatedNames_IsKept(string top, string row) =>
        Assert.Contains(row, new Sample(top + Sample.Lines(8, at => $"{at},{at * at},{40 - at},{7 * at % 5}")).Table());

    [Fact]
    public void Read_RespondentWithoutAnId_IsKept() =>
        Assert.Contains(" / |No|Tea|Milk / ", new Sample("Id,Awake?,Tea?,Milk?\n,No,Tea,Milk\n" + Answers).Table());

    [Theory]
    [InlineData("Report,,,,\n")]
    [InlineData("Source,Survey,,,\n")]
    public void Read_TitleAboveTheLevels_IsNoPartOfTheNames(string title) =>
        Assert.StartsWith(FrameNames + " / T0", new Sample(title + Frame + Body(8)).SteadyTable());

    [Fact]
    public void Read_IndexOfTwoColumns_TakesBothNames() =>
        Assert.StartsWith(
            "team|year|h mean|h std / a|2000|",
            new Sample(",,h,h\n,,mean,std\nteam,year,,\na,2000,1.5,2\na,2001,2.5,3\nb,2000,4.5,1\n").SteadyTable()
        );

    [Theory]
    [InlineData("id,x,x,y,y\nS,3,1,4,1\n", "id|x|x (2)|y|y (2) / S|3|")]
    [InlineData("id,x,y,,\nS,3,1,4,2\n", "id|x|y|4|5 / S|3|")]
    [InlineData("S,1,1,2,2\nU,3,1,4,1\n", "1|2|3|4|5 / S|1|")]
    [InlineData(",a,b,c,d\nS,1,2,3,4\nU,,,,\n", "1|a|b|c|d / S|1|2|3|4 / U|||| / ")]
    [InlineData("id,a,b,c,d\n,kg,kg,m,m\nU,,,,\n", "id|a|b|c|d / U|||| / ")]
    [InlineData(",h,h,w,w\n,mean,std,mean,std\nT9,,,,\n", "1|h mean|h std|w mean|w std / T9|||| / ")]
    public void Read_RowsThatOnlyLookLikeLevels_AreKept(string top, string start) =>
        Assert.StartsWith(start, new Sample(top + Body(8)).Table());

    [Fact]
    public void Read_StrictRecipe_JoinsLevelsOnlyIfItNamesTheJoined()
    {
        Assert.StartsWith(
            "1|h|h (2)|w|w (2) / |mean|",
            new Sample(Frame + Body(8), recipe: Rereading.Naming("h")).Table()
        );
        Assert.Equal(8, new Sample(Frame + Body(8), recipe: Rereading.Naming("h mean", "w std")).Load().Rows);
    }

    [Fact]
    public void Read_LenientRecipeThatNamesOneLevel_KeepsItsNames() =>
        Assert.StartsWith(
            "1|h|h (2)|w|w (2) / T0|",
            new Sample(Frame + Body(8), recipe: "{'input':{'lenient':true}," + Rereading.Naming("h")[1..]).Table()
        );
}
