using Understudy.Data.Tests.Tables;

namespace Understudy.Data.Tests.Formats;

public class BasketsTests
{
    public const string Shopping =
        "rye bread,tea,jam\ntea\njam,oats\noats,tea,rye bread,figs\nfigs,jam\ntea,oats,jam\nrye bread\n";

    [Theory]
    [InlineData(',', "b.csv")]
    [InlineData(',', "b.txt")]
    [InlineData('\t', "b.tsv")]
    [InlineData(';', "b.csv")]
    public void Read_ABasketALine_GivesListsOfLabels(char separator, string name)
    {
        var sample = new Sample(Shopping.Replace(',', separator), name);

        Assert.StartsWith("1 / rye bread|tea|jam / tea / jam|oats / ", sample.SteadyTable());
        Assert.Contains("one list of items", Assert.Single(sample.Warnings));
        Assert.Equal("|", sample.Load().Recipe.Objective!.Separator);
    }

    [Fact]
    public void Read_NamedFormat_TakesLinesOfAnyLengthUnderAHeader() =>
        Assert.Equal(
            "1 / tea|jam / oats|figs",
            new Sample("items\ntea jam\noats figs\n", recipe: "{'input':{'format':'baskets','header':true}}").Table()
        );

    [Theory]
    [InlineData(Shopping, "{'input':{'format':'csv'}}")]
    [InlineData(Shopping, "{'input':{'lenient':false}}")]
    [InlineData("first,second,third\n" + Shopping, "{}")]
    [InlineData("a,red,big\nb,red\nc,blue,big,old\nd,blue\ne,red,big,old\nf,red,big\n", "{}")]
    [InlineData("tea,jam\njam,tea\ntea,jam,figs\njam,figs\nfigs,tea\ntea,figs\njam,tea,oats,figs\n", "{}")]
    [InlineData("1.5,2,3\n2,3\n3,2,1.5,4\n2,1.5\n3,2,4\n4,3,2,1.5\n", "{}")]
    public void Load_BrokenTableOrStrictReading_IsStillRefused(string text, string recipe) =>
        Assert.Contains("cells, but the table", new Sample(text, recipe: recipe).Refusal().Message);
}
