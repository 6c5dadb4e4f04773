using System.Text.Json.Nodes;

namespace Understudy.Cli.Tests.Commands;

public sealed class SelectCommandTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Select_WithoutRecipe_SaysItsChoiceAndSavesOneThatGivesTheSame()
    {
        var chosen = shop.Run("select towns.csv --size 5 --json --save-recipe saved.json");
        var again = shop.Run("select towns.csv --recipe saved.json --json", null, ("LC_ALL", "de_DE.UTF-8"));

        Assert.Contains(
            "The ids are in column 'code'. The objective is facility-location, by distance on the globe",
            chosen.Errors
        );
        Assert.Equal(5, chosen.Picks.Length);
        Assert.Equal((chosen.Output, ""), (again.Output, again.Errors));
    }

    [Fact]
    public void Select_SeveralFilesOrTheirFolder_ReadsThemAllAndSaysWhatItLeftOut()
    {
        Directory.CreateDirectory(shop.PathOf("parts"));
        shop.Write("parts/1.csv", "size,weight,zip\n1,2.5,10001\n-999,3.5,10001\n");
        shop.Write("parts/2.csv", "size,weight,zip\n7,1.5,10002\n");
        var files = shop.Run("select parts/1.csv parts/2.csv --missing -999 --json");

        Assert.Equal(["0", "2"], files.Picks.Order());
        Assert.Contains("Not used: zip (ids, codes", files.Errors);
        Assert.Equal(files.Output, shop.Run("select parts --missing -999 --json").Output);
        shop.Run("summarize parts --out parts/2.csv").AssertRefused("would be lost");
    }

    [Fact]
    public void Select_Flags_WinOverTheRecipe()
    {
        shop.Write(
            "r.json",
            """{"objective":{"type":"log-det","columns":["lat","lon"],"alpha":2},"""
                + """ "constraint":{"size":2,"slots":{"column":"name"}}}"""
        );
        var answer = shop.Run(
            "select towns.csv --recipe r.json --size 9 --quota region=2 --objective score --column lat --id code --json"
        ).Json;

        Assert.Equal(6, answer["items"]!.AsArray().Count);
        Assert.Equal(
            Enumerable
                .Range(0, 60)
                .GroupBy(row => row % 3, row => row * 7 % 50)
                .Sum(region => region.OrderDescending().Take(2).Sum()),
            (double)answer["value"]!
        );
    }

    [Fact]
    public void Select_FlagsForRules_JoinInOneRecipeAndShowWhatIsUnmet()
    {
        shop.Write(
            "r.csv",
            "id,age,town,price,score\na,old,x,1,9\nb,old,y,9,8\nc,young,x,2,1\nd,young,y,3,2\ne,old,x,,7\n"
        );
        const string Select =
            "select r.csv --id id --objective score --column score --size 2 "
            + "--quota town=2 --min town=x:1,y:1 --proportional age --budget price=5";

        var answer = shop.Run($"{Select} --json");

        Assert.Equal(["a", "d"], answer.Picks);
        Assert.Contains("price", answer.Errors);
        Assert.Contains("Minimums not met: town 'y' has 0 of 1.", shop.Run($"{Select} --exclude d").Output);
    }

    [Fact]
    public void Select_FromASummaryAlone_LeavesOutWhatIsExcluded()
    {
        File.Move(shop.WithSummary().PathOf("towns.summary"), shop.PathOf("towns.csv"), overwrite: true);
        shop.Write("none.txt", "");
        var shown = shop.Run("select towns.csv --exclude-file none.txt --json").Picks;
        shop.Write("gone.txt", $"\uFEFF{shown[0]}\r\n\r\n");
        var after = shop.Run(
            $"select - --exclude {shown[1]},{shown[2]} --exclude-file gone.txt --solver twin-greedy --json",
            shop.Read("towns.csv")
        );

        Assert.Equal(4, after.Picks.Length);
        Assert.Empty(after.Picks.Intersect(shown[..3]));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""{"used":3,"budget":2}"""), after.Json["deletions"]));
        Assert.False((bool)after.Json["guarantee"]!["withinBudget"]!);
    }

    [Fact]
    public void Select_ShareOfManyRows_PrintsEveryPickOrTheFirstFew()
    {
        shop.Write(
            "tags.csv",
            "id,tags\n" + string.Concat(Enumerable.Range(0, 12_000).Select(row => $"r{row},t{row / 2}\n"))
        );
        const string Select = "select tags.csv --column tags --size 90%";

        var answer = shop.Run($"{Select} --json");

        Assert.Equal(10_800, answer.Picks.Distinct().Count());
        Assert.Equal(6000, (double)answer.Json["value"]!);
        Assert.Equal(
            answer.Picks,
            shop.Run($"{Select} --csv").Output.TrimEnd().Split('\n')[1..].Select(line => line.Split(',')[0])
        );
        Assert.Contains("10,780 more picks", shop.Run(Select).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Select_CutOrAlteredSummary_IsRefused()
    {
        var bytes = shop.WithSummary().Read("towns.summary");

        shop.Run("select -", bytes[..^1]).AssertRefused("damaged");
        shop.Run("select -", [(byte)'x', .. bytes[1..]]).AssertRefused("damaged");
    }

    [Theory]
    [InlineData("select absent.csv", "'absent.csv' does not exist")]
    [InlineData("select towns.csv --sise 3", "Did you mean '--size'")]
    [InlineData("selekt towns.csv", "Did you mean 'select'")]
    [InlineData("select towns.csv --exclude --json", "needs ids")]
    [InlineData("select towns.csv --size many", "size must be a whole number")]
    [InlineData("select towns.csv --size 150%", "up to 100%")]
    [InlineData("summarize towns.csv --size 10001 --out large.summary", "'understudy select DATA'")]
    [InlineData("select towns.csv --quota region", "COLUMN=N")]
    [InlineData("select towns.csv --min region=4", "add up to 12 picks, and the size is 10")]
    [InlineData("select towns.csv --budget name=4", "line 2, column 'name'")]
    [InlineData("select towns.csv --columns name,lat --json", "line 2, column 'name'")]
    [InlineData("select towns.summary --deletions 3", "--deletions does not apply to a summary")]
    [InlineData("select towns.summary --size 5", "above the recipe's 4")]
    [InlineData("select towns.summary --keep T99", "'T99' cannot be kept")]
    [InlineData("select towns.csv --size 1 --keep T1,T2", "more kept ids than the size")]
    [InlineData("select towns.csv --where regoin=r1", "region")]
    [InlineData("select towns.summary --assign out.csv", "--assign")]
    public void Select_Misuse_ExitsWith2AndNamesTheCause(string arguments, string cause) =>
        shop.WithSummary().Run(arguments).AssertRefused(cause);
}
