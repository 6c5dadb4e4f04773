using System.Numerics;
using System.Text;

namespace Understudy.Data.Tests.Binding;

public class CostTableTests
{
    private const int Sites = 12;
    private const int Zones = 30;

    private static readonly string[] Patients = [.. Enumerable.Range(10, 12).Select(number => $"Patient{number}")];

    [Theory]
    [InlineData("inf", 4, "")]
    [InlineData("", 4, ",'columns':'z*'")]
    [InlineData("inf", 2, "")]
    [InlineData("-", 1, "")]
    public void Select_GapsInCosts_ServesTheMostAndThenTheCheapest(string gap, int size, string columns)
    {
        var random = new Random(5);
        Vector2[] Places(int count) => [.. new int[count].Select(_ => new Vector2(random.Next(50), random.Next(50)))];
        static double Cost(Vector2 way) => way.Length() > 20 ? double.PositiveInfinity : Math.Round(way.Length());
        var zones = Places(Zones);
        var costs = Array.ConvertAll(Places(Sites), site => Array.ConvertAll(zones, zone => Cost(zone - site)));
        string Line(int site) => string.Join(',', costs[site].Select(cost => cost < 99 ? $"{cost:F1}" : gap));
        var sample = new Sample(
            string.Join(',', Enumerable.Range(0, Zones).Select(zone => $"z{zone}")) + "\n" + Sample.Lines(Sites, Line),
            recipe: $"{{'objective':{{'type':'facility-location','metric':'precomputed'{columns}}},"
                + $"'constraint':{{'size':{size}}}}}"
        );
        (int Unserved, double Cost, double Farthest) Outcome(int set)
        {
            var picked = costs.Where((_, site) => ((set >> site) & 1) == 1);
            var served = Enumerable.Range(0, Zones).Select(zone => picked.Min(row => row[zone])).Where(double.IsFinite);
            return (Zones - served.Count(), served.Average(), served.Max());
        }

        var best = Enumerable.Range(0, 1 << Sites).Where(set => int.PopCount(set) == size).Select(Outcome).Min();
        var answer = sample.Select();

        Assert.Equal(best.Unserved, answer.Unserved);
        Assert.Equal(best.Cost, answer.Cost!.Value, 1e-9);
        Assert.Equal(best.Farthest, answer.Farthest);
        Assert.InRange(answer.CostFloor!.Value, 0, best.Cost + 1e-9);
        Assert.Equal(Zones - best.Unserved, answer.Items.Sum(pick => pick.Represents));
        Assert.Equal(Zones - best.Unserved, answer.AssignedRows!.Count());
        Assert.Equal(best.Unserved > 0, answer.Warnings.Any(warning => warning.Contains("No pick has a route")));
    }

    [Fact]
    public void Select_ColumnThatNoRowReaches_IsUnserved()
    {
        var answer = new Sample(
            "id,a,b,c\nx,1.5,inf,3.5\ny,2.5,inf,1.5\n",
            recipe: "{'input':{'id':'id'},'objective':{'type':'facility-location','metric':'precomputed'}}"
        ).Select();

        Assert.Equal((1, 1.5), (answer.Unserved, answer.Cost));
    }

    [Fact]
    public void Select_SquareWithAWayClosedInOneDirection_IsReadAsCostsAndKeepsItClosed()
    {
        var sample = new Sample("id,a,b,c,d\na,0,inf,2,9\nb,1,0,9,9\nc,9,9,0,9\nd,9,9,9,0\n", recipe: Sample.Size(1));

        Assert.Equal("id: precomputed of a,b,c,d", sample.Chosen());
        Assert.Equal("b", Assert.Single(sample.Select().Items).Id);
    }

    [Theory]
    [InlineData("")]
    [InlineData(",'algorithm':'streaming'")]
    [InlineData(",'deletions':0,'rehearse':false,'reserve':100")]
    public void Erase_RowOfALabelledSquare_ErasesItsColumn(string options)
    {
        var summary = Square(Patients, options).Source().Summarize(Square(Patients, options).Recipe);
        string[] gone = ["Patient10", "Patient15"];
        string[] left = [.. Patients.Except(gone)];

        var bytes = summary.Erase([gone[0]]).Erase([gone[1]]).ToBytes();
        var answer = Summary.FromBytes(bytes).Select();

        Assert.All(gone, id => Assert.DoesNotContain(id, Encoding.Latin1.GetString(bytes.Span)));
        Assert.Equal(left.Length, Summary.FromBytes(bytes).Contents.Rows.Numbers(0).Width);
        Assert.Equal(left.Length, answer.Items.Sum(pick => pick.Represents));
        Assert.Equal(left.Average(id => answer.Items.Min(pick => Distance(pick.Id, id))), answer.Cost!.Value, 1e-9);
        Assert.InRange(answer.CostFloor!.Value, 0, Square(left, "").Select().Cost!.Value + 1e-9);
    }

    [Fact]
    public void Select_WithoutARowOfASquare_ShowsNoDistanceToIt() =>
        Assert.Equal(
            ["id", .. Patients[1..]],
            Square(Patients, "").Source().Select(null, [Patients[0]]).Items[0].Fields.Keys
        );

    [Fact]
    public void Load_SquareWhoseColumnsAreInAnotherOrder_IsFoundByItsLabels() =>
        Assert.Equal("id: precomputed of c,a,b", new Sample("c,id,a,b\n2,a,0,1.5\n3,b,1.5,0\n0,c,2,3\n").Chosen());

    [Fact]
    public void Load_SavedRecipeOfASquare_ChoosesNothingMore()
    {
        var sample = Sample.Fixture("dist.csv");
        var saved = sample.Load().Recipe;

        var again = sample.Source().Load(Recipe.Parse(saved.ToJson()), default);

        Assert.Equal(Enumerable.Range(0, 40).Select(site => $"site{site}"), saved.ColumnsOfRows);
        Assert.Equal(saved, again.Recipe);
        Assert.Empty(again.Resolution.Choices);
    }

    [Fact]
    public void Erase_AllRowsOfASquare_LeavesASummaryThatOpens()
    {
        var sample = Square(Patients, "");

        var bytes = sample.Source().Summarize(sample.Recipe).Erase(Patients).ToBytes();

        Assert.DoesNotContain("Patient", Encoding.Latin1.GetString(bytes.Span));
        Assert.Empty(Summary.FromBytes(bytes).Select().Items);
    }

    [Fact]
    public void Erase_DepotNumberedLikeAZone_LeavesTheZone()
    {
        var sample = new Sample(
            "depot,1,2,3\n1,4.5,2.5,3.5\n2,1.5,7.5,2.5\n3,6.5,1.5,5.5\n",
            recipe: "{'input':{'id':'depot'},'objective':{'type':'facility-location','metric':'precomputed'}}"
        );

        var answer = sample.Source().Summarize(sample.Recipe).Erase(["2"]).Select();

        Assert.Equal(3, answer.Items.Sum(pick => pick.Represents));
    }

    private static int Distance(string one, string other)
    {
        static int PlaceOf(string id) => int.Parse(id[^2..], null) * 37 % 101;
        return Math.Abs(PlaceOf(one) - PlaceOf(other));
    }

    private static Sample Square(string[] ids, string options) =>
        new(
            $"id,{string.Join(',', ids)}\n"
                + string.Concat(ids.Select(id => $"{id},{string.Join(',', ids.Select(to => Distance(id, to)))}\n")),
            recipe: $"{{'constraint':{{'size':3}},'seed':1{options}}}"
        );
}
