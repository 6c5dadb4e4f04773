namespace Understudy.Data.Tests.Formats;

public class EdgeAttributesTests
{
    [Theory]
    [InlineData("Source,Target,Type,weight,book\ra,b,Undirected,3,1\rb,c,Undirected,2,1\r")]
    [InlineData("Source;Target;Type\na;b;Directed\nb;c;Directed\n")]
    [InlineData(
        "source\ttarget\ttype\td\te\tf\tg\th\ti\na\tb\tDirected\t1\t1\t1\t1\t1\t1\nb\tc\tx\t2\t2\t2\t2\t2\t2\n"
    )]
    [InlineData("source,target,year,weight\na,b,2020,3\nb,c,2021,2\n")]
    public void Read_AttributesAfterSourceAndTarget_IsAnEdgeList(string text) =>
        Assert.Equal(["a", "b", "c"], new Sample(text).Ids());

    [Theory]
    [InlineData("source,target,type\nHaus,house,noun\ngehen,go,verb\n")]
    [InlineData("source,target,height,weight,age\nx,0,170,65,30\ny,1,180,80,41\n")]
    [InlineData("from,to,weight,price\nOslo,Rome,3,20\nRome,Bern,5,31\n")]
    [InlineData("source,target,type,weight\na b c d e f,g h i j k l,x,1\nm n o p q r,s t u v w x,y,2\n")]
    public void Read_OtherTablesWithSuchNames_StayTables(string text) =>
        Assert.StartsWith(text.Split('\n')[0].Replace(',', '|'), new Sample(text).Table());
}
