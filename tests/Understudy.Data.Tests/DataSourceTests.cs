using Understudy.Rows;

namespace Understudy.Data.Tests;

/// <summary>Inputs that are known to break or hang selection tools, from the file to the answer.</summary>
public class DataSourceTests
{
    private static readonly string[] Objectives = ["facility-location", "feature-based", "log-det"];

    [Fact]
    public void Select_ThreePointsTenTimesEach_PicksOneOfEach()
    {
        var text = "x,y\n" + Sample.Lines(30, row => new[] { "0,0", "10,0", "0,10" }[row % 3]);

        Assert.All(BothWays(new(text, recipe: "{'constraint':{'size':3}}")), answer =>
            Assert.Equal(
                ["0,0", "0,10", "10,0"],
                answer.Items.Select(item => $"{item.Fields["x"]},{item.Fields["y"]}").Order()
            )
        );
    }

    [Theory]
    [InlineData("x,y\n1,2\n3,4\n5,7\n", 3, 3)]
    [InlineData("x,y\n1,2\n3,4\n5,7\n", 50, 3)]
    [InlineData("x,y\n1,2\n", 5, 1)]
    [InlineData("x,y\n1,2\n1,2\n1,2\n1,2\n", 4, 4)]
    public void Select_NoMoreRowsThanTheSize_PicksEachOnce(string text, int size, int rows) =>
        Assert.All(
            Objectives.SelectMany(type =>
                BothWays(new(text, recipe: $"{{'objective':{{'type':'{type}'}},'constraint':{{'size':{size}}}}}"))
            ),
            answer =>
            {
                Assert.Equal(
                    Enumerable.Range(0, rows).Select(row => $"{row}"),
                    answer.Items.Select(item => item.Id).Order()
                );
                Assert.All(answer.Items, item => Assert.True(double.IsFinite(item.Gain)));
            }
        );

    [Fact]
    public void Select_OneNaNCell_SkipsThatRowWithAWarning()
    {
        var sample = new Sample("x,y\n1,2\nNaN,4\n5,7\n");

        Assert.Equal(["0", "2"], sample.Select().Items.Select(item => item.Id).Order());
        Assert.EndsWith("line 3.", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("'metric':'cosine'", 3)]
    [InlineData("'metric':'cosine-squared'", 3)]
    [InlineData("'metric':'euclidean'", 22)]
    [InlineData("'metric':'euclidean','baseline':'mean'", 11)]
    [InlineData("'metric':'euclidean','scale':'standard','baseline':'mean'", 8)]
    public void Select_MixedSignsAZeroVectorAndAConstantColumn_HasTheRightValue(string options, double expected)
    {
        var recipe = $"{{'objective':{{'type':'facility-location',{options}}},'constraint':{{'size':4}}}}";

        Assert.All(BothWays(new("x,y,c\n1,-1,0\n-2,1,0\n0,0,0\n1,2,0\n", recipe: recipe)), answer =>
            Assert.Equal(expected, answer.Value, 1e-4)
        );
    }

    [Theory]
    [InlineData(0, "'type':'feature-based'")]
    [InlineData(1, "'type':'feature-based'")]
    [InlineData(0, "'type':'facility-location','metric':'cosine'")]
    [InlineData(1, "'type':'facility-location','metric':'euclidean'")]
    public void Select_AlmostConstantMatrix_PicksDistinctRowsWithGainsNeverRising(int usual, string objective)
    {
        var text = Sample.Lines(1000, row =>
            string.Join(
                ',',
                Enumerable.Range(0, 20).Select(column => ((row * 20) + column) % 997 == 5 ? 1 - usual : usual)
            )
        );
        var items = new Sample(text, recipe: $"{{'objective':{{{objective}}},'constraint':{{'size':800}}}}")
            .Select()
            .Items;

        Assert.Equal(800, items.DistinctBy(item => item.Id).Count());
        Assert.All(items.Zip(items.Skip(1)), pair => Assert.True(pair.Second.Gain <= pair.First.Gain + 1e-9));
    }

    [Fact]
    public void Select_LogDetOnEqualRows_HasTheValueOfItsFormula() =>
        Assert.All(
            BothWays(
                new("x,y\n" + Sample.Lines(40, _ => "3,4"), recipe: "{'objective':{'type':'log-det'},'deletions':5}")
            ),
            answer => Assert.Equal(Math.Log(1 + (10 * 10)), answer.Value, 1e-4)
        );

    [Fact]
    public void Select_SparseWordsAsText_CoversThemAll()
    {
        var text = "text\n" + Sample.Lines(1200, row => string.Join(' ', WordsOf(row).Select(word => $"w{word}")));
        var answer = new Sample(
            text,
            recipe: "{'objective':{'type':'coverage','column':'text'},'constraint':{'size':1000}}"
        ).Select();

        Assert.Equal((1000, 25_000), (answer.Items.Count, answer.Value));
    }

    [Fact]
    public void Load_SparseWordsAsColumns_HoldsOnlyWhatIsNotZero()
    {
        var zeros = string.Join(',', Enumerable.Repeat(0, 25_000));
        var text = Sample.Lines(200, row => string.Create(zeros.Length, row, (line, _) =>
            {
                zeros.CopyTo(line);
                foreach (var word in WordsOf(row))
                {
                    line[2 * word] = '4';
                }
            }));
        var data = new Sample(text, recipe: "{'objective':{'type':'feature-based'},'constraint':{'size':150}}").Load();

        Assert.InRange(RowBlock.Concat(data.Shards).Bytes, 1, 100_000);
        Assert.Equal(150 * 25 * 2, data.Select(new(), default).Value, 1e-6);
    }

    [Fact]
    public void Select_OneAuthorHasAllTheBestRows_StillFillsTheSelection()
    {
        var text =
            "author,score\n" + Sample.Lines(300, row => row < 290 ? $"star,{1000 + row}" : $"other{row},{row - 289}");
        var recipe =
            "{'objective':{'type':'score','column':'score'},"
            + "'constraint':{'size':5,'quotas':[{'column':'author','each':1}]}}";

        Assert.All(BothWays(new(text, recipe: recipe)), answer =>
            Assert.Equal([1289, 10, 9, 8, 7], answer.Items.Select(item => item.Gain))
        );
    }

    [Theory]
    [InlineData("streaming", true)]
    [InlineData("streaming", false)]
    [InlineData("exchange", true)]
    [InlineData("cascade", true)]
    public void Summarize_Stream_GivesPicksTheirIdsAndColumns(string algorithm, bool piped)
    {
        var text =
            "key,label,x\n"
            + Sample.Lines(3000, row => $"k{row},row {row},{(row == 5 ? "" : row == 1234 ? 9e6 : row % 100)}");
        var sample = new Sample(
            text,
            recipe: $"{{'input':{{'id':'key'}},'objective':{{'type':'score','column':'x'}},"
                + $"'algorithm':'{algorithm}','seed':1}}"
        );
        var summary = sample.Source(piped).Summarize(sample.Recipe);
        var best = summary.Select().Items[0];

        Assert.Equal(("k1234", "row 1234", 2999), (best.Id, best.Fields["label"], summary.Rows));
        Assert.Contains("Skipped 1 row", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Summarize_Cancelled_Stops() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Sample("x\n1\n").Source().Summarize(cancellationToken: new(canceled: true))
        );

    [Fact]
    public void FromFile_Absent_IsRefused() =>
        Assert.Contains(
            "does not exist",
            Assert.Throws<InvalidInputException>(() => DataSource.FromFile("absent.csv").Select()).Message
        );

    private static IEnumerable<int> WordsOf(int row) => Enumerable.Range(row % 1000 * 25, 25);

    private static Answer[] BothWays(Sample sample) =>
        [sample.Select(), sample.Source().Summarize(sample.Recipe with { Seed = 1 }).Select()];
}
