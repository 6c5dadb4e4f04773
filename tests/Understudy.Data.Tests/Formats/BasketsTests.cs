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

        Assert.StartsWith("""1 / ["rye bread","tea","jam"] / ["tea"] / ["jam","oats"] / """, sample.SteadyTable());
        Assert.Contains("one list of items", Assert.Single(sample.Warnings));
        Assert.Equal(5, sample.Select().Value);
    }

    [Fact]
    public void Select_SavedRecipeOnLinesOfOneLength_StillReadsBaskets() =>
        Assert.Equal(
            4,
            new Sample("eggs,rye bread\nrice,salt\n", recipe: new Sample(Shopping).Load().Recipe.ToJson())
                .Select()
                .Value
        );

    [Theory]
    [InlineData("{'input':{'format':'baskets'}}")]
    [InlineData("{'input':{'format':'baskets'},'objective':{'type':'coverage','column':1}}")]
    public void Select_NamedFormatWithFewLongLines_CountsItems(string recipe) =>
        Assert.Equal(
            4,
            new Sample("whole milk\ntea\ntea\ntea\nsalt, coarse\ttea\ta|b\n", recipe: recipe).Select().Value
        );

    [Fact]
    public void Select_LongNamesThatComeAgain_AreItemsAndNoSentences()
    {
        var sample = new Sample(string.Concat(Enumerable.Repeat(Shopping.Replace("tea", "green tea in a tin box"), 3)));

        Assert.Equal(5, sample.Select().Value);
        Assert.DoesNotContain(sample.Warnings, warning => warning.Contains("--lists"));
    }

    [Fact]
    public void Read_NamedFormat_TakesLinesOfAnyLengthUnderAHeader() =>
        Assert.Equal(
            """1 / ["tea","jam"] / ["oats","figs"]""",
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
