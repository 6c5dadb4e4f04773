namespace Understudy.Data.Tests.Formats;

public class WordVectorFormatTests
{
    [Theory]
    [InlineData("w.vec", "ray")]
    [InlineData("quote.vec", "\"ray")]
    public void Select_Word2Vec_ComparesTheWordsByCosine(string name, string fish)
    {
        var answer = Sample.Fixture(name, "{'constraint':{'size':3},'solver':'greedy'}").Select();

        Assert.Equal(["elm", fish, "pear"], answer.Items.Select(pick => pick.Id));
        Assert.Equal(8.951, answer.Value, 1e-3);
    }

    [Fact]
    public void Select_AsATableBetweenSpaces_TakesALoneQuoteForPartOfAWord()
    {
        const string AsTable =
            "{'input':{'skip':1,'separator':'space','id':1},'constraint':{'size':3},"
            + "'objective':{'type':'facility-location','columns':'2..6','metric':'cosine'}}";

        Assert.Equal(8.951, Sample.Fixture("quote.vec", AsTable).Select().Value, 0.001);
        Assert.Contains("\"ray", Sample.Fixture("quote.vec", AsTable).Ids());
    }

    [Fact]
    public void Read_GloVe_TakesAnyWord()
    {
        string[] words = ["the", ",", "\"", "#", "1", "%", ". . .", "total", "NA"];
        var numbers = string.Join(' ', Enumerable.Repeat("-0.5", 5));
        var sample = new Sample(Sample.Lines(words.Length, row => $"{words[row]} {numbers}"), "vectors.txt");

        Assert.Equal(words, sample.Ids());
        Assert.Equal("word: cosine of vector", sample.Chosen());
    }

    [Fact]
    public void Read_UnderARecipeThatNamesNumberedColumns_IsATable() =>
        Assert.Equal(
            [0.5, 1, 2.5, 3],
            new Sample("a 0.5 1\nb 2.5 3\n", "w.vec", "{'objective':{'type':'log-det','columns':'2..3'}}").Numbers()
        );

    [Fact]
    public void Read_LineThatLacksANumber_IsRefused() =>
        Assert.Contains(
            "Line 5 is not a word and 2 numbers",
            new Sample("4 2\na 0.5 1\nb 1 2\nc 1 2\nd 1\n", "w.txt").Refusal().Message
        );
}
