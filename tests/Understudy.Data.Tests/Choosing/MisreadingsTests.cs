namespace Understudy.Data.Tests.Choosing;

public class MisreadingsTests
{
    private const string ByX = "'objective':{'type':'facility-location','columns':'x'}";

    [Theory]
    [InlineData("id", 1, "", true)]
    [InlineData("id", 0, "", false)]
    [InlineData("id", 1, ",'input':{'id':'id'}", false)]
    [InlineData("x2", 1, "", true)]
    public void Load_IdsBesideAnObjective_AreToldOfUnlessUsedOrTheRowsNumbers(
        string name,
        int first,
        string input,
        bool warns
    )
    {
        var sample = new Sample(
            $"{name},x\n" + Sample.Lines(12, row => $"{first + row},{row % 5}.5"),
            recipe: $"{{{ByX}{input}}}"
        );

        Assert.Equal(input == "" ? "0" : "1", sample.Ids()[0]);
        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains($"column '{name}' holds")));
    }

    [Theory]
    [InlineData("0 1 2 1 -9", "-9")]
    [InlineData("1 2 3 4 9", "9")]
    [InlineData("0 1 2 1 -1", null)]
    [InlineData("5 6 7 8 9", null)]
    [InlineData("-9 -3 0 4 8", null)]
    public void Load_NinesAmongGrades_MayMarkAGap(string cells, string? code)
    {
        foreach (var recipe in (string[])["{}", $"{{{ByX}}}"])
        {
            var sample = new Sample("x\n" + Sample.Lines(40, row => cells.Split(' ')[row % 5]), recipe: recipe);

            Assert.Equal(40, sample.Load().Rows);
            Assert.Equal(code is null ? 0 : 1, sample.Warnings.Count);
            Assert.All(sample.Warnings, warning => Assert.Contains($"as {code} often does", warning));
        }
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(0, false)]
    public void Load_GreatestCellsOnTheDiagonal_LookLikeSimilarities(int own, bool warns)
    {
        string Row(int row) => string.Join(',', Enumerable.Range(0, 4).Select(at => at == row ? own : 80 + row + at));
        var sample = new Sample(
            "a,b,c,d\n" + Sample.Lines(4, Row),
            recipe: "{'objective':{'type':'facility-location','metric':'precomputed'}}"
        );

        Assert.Equal(4, sample.Load().Rows);
        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains("looks like similarities")));
    }

    [Theory]
    [InlineData("'quotas':{'column':'g'}", "Drama|Horror~Horror~Comedy|Drama", true)]
    [InlineData("'where':{'g':'Horror'}", "Drama, Horror~Horror~Comedy, Drama", true)]
    [InlineData("'quotas':{'column':'g'}", "Paris, France~Lyon, France~Rome, Italy", false)]
    [InlineData("'slots':{'column':'g'}", "Drama|Horror~Horror~Comedy|Drama", false)]
    public void Load_RuleOnListsOfLabels_SaysThatCellsCountWhole(string rule, string cells, bool warns)
    {
        var sample = new Sample(
            "g,x\n" + Sample.Lines(12, row => $"\"{cells.Split('~')[row % 3]}\",{row % 5}.5"),
            recipe: $"{{{ByX},'constraint':{{{rule}}}}}"
        );

        Assert.Equal(12, sample.Load().Rows);
        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains("look like lists")));
    }

    [Fact]
    public void Select_PathsBetweenSpaces_CountWholeIfChosenAndAreToldOfIfNamed()
    {
        var chosen = new Sample("lines\n" + Sample.Lines(8, row => $"lib/a.rb:{row % 4} lib/b.rb:{row % 4}"));
        var named = new Sample(chosen.Bytes, RecipeJson: "{'objective':{'type':'coverage','column':'lines'}}");

        Assert.Equal(" ", chosen.Load().Recipe.Objective!.Separator);
        Assert.Null(named.Load().Recipe.Objective!.Separator);
        Assert.Contains("(--split ' ')", Assert.Single(named.Warnings));
    }

    [Fact]
    public void Load_WordsThatAreNumbers_AreToldOf()
    {
        var sample = new Sample(
            "t\n" + Sample.Lines(8, row => $"row{string.Concat(Enumerable.Repeat($" 0.{row}1", row + 1))}"),
            recipe: "{'objective':{'type':'coverage','column':'t'}}"
        );

        Assert.Equal(8, sample.Load().Rows);
        Assert.Contains(sample.Warnings, warning => warning.Contains("holds mostly numbers"));
    }
}
