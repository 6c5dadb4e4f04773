using System.Globalization;

namespace Understudy.Cli.Tests.Commands;

public sealed class QuestionFlagTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("towns.csv", "data")]
    [InlineData("towns.summary", "reserve")]
    public void Select_WithKeepWhereAndSize_ObeysThemAll(string file, string source)
    {
        Assert.Equal(
            0,
            shop.Run("summarize towns.csv --size 4 --deletions 0 --reserve 60 --seed 1 --out towns.summary").Exit
        );

        var answer = shop.Run($"select {file} --size 3 --keep T0 --where region=r1,r2 --where lat>=45 --json");

        var others = answer
            .Picks.Except(["T0"])
            .Select(id => int.Parse(id[1..], CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal((3, 2, source), (answer.Picks.Length, others.Count, (string?)answer.Json["source"]));
        Assert.All(others, row => Assert.True(row % 3 != 0 && row * 7 % 50 >= 45));
    }

    [Fact]
    public void Select_WithDemandAndAssign_TellsEachRowsPickAndTheMeanDistance()
    {
        shop.Write("shops.csv", "id,x,sales\na,0,1\nb,1,1\nc,4,8\nd,100,1\ne,103,2\n");

        var answer = shop.Run(
            "select shops.csv --id id --columns x --metric distance --demand sales --size 2 --assign out.csv --json"
        );

        Assert.Equal(
            ["id,pick,distance", "a,c,4", "b,c,3", "c,c,0", "d,e,3", "e,e,0"],
            File.ReadAllLines(shop.PathOf("out.csv"))
        );
        Assert.Equal(10 / 13.0, (double)answer.Json["cost"]!, 1e-4);
        Assert.InRange((double)answer.Json["costFloor"]!, 0.7, 10 / 13.0);
        Assert.Equal([3, 10], answer.Json["items"]!.AsArray().Select(item => (double)item!["represents"]!).Order());
    }

    [Fact]
    public void Select_OnASample_SaysSoAndClaimsNoFloor()
    {
        var table = shop.Run("select towns.csv --size 3 --reference 20").Output;

        Assert.Contains("on a sample of the rows", table);
        Assert.DoesNotContain("no selection can be under", table);
    }
}
