using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Data.Tests.Choosing;

/// <summary>What is chosen beside an objective that leaves its columns open.</summary>
public class OpenOptionsTests
{
    private static readonly string Towns =
        "town,lat,lon,elevation,people\n"
        + Sample.Lines(30, row => $"T{row},48.{row * 7 % 10},11.{row * 3 % 10},{row * row % 31 * 30},{1 + (row % 4)}");

    [Theory]
    [InlineData("'type':'facility-location','demand':'people'", "geo")]
    [InlineData("'type':'facility-location','within':20", "geo")]
    [InlineData("'type':'facility-location','metric':'distance'", "distance")]
    [InlineData("'type':'log-det'", "geo")]
    public void Load_PlacesBesideOtherMeasures_AreChosenAsWithoutTheObjective(string objective, string metric)
    {
        var sample = new Sample(Towns, recipe: $"{{'input':{{'id':'town'}},'objective':{{{objective}}}}}");

        Assert.Equal($"town: {metric} of lat,lon", sample.Chosen());
        Assert.Empty(sample.Warnings);
    }

    [Fact]
    public void Load_BitsWithADemand_KeepTheirMetric()
    {
        var header = string.Concat(Enumerable.Range(0, 64).Select(bit => $"b{bit},")) + "people\n";
        var rows = Sample.Lines(20, row => string.Join(',', $"{0x9E3779B97F4A7C15 * (ulong)row:b64}".ToArray()) + ",3");
        var recipe = "{'objective':{'type':'facility-location','demand':'people'}}";

        Assert.Equal(": tanimoto of b0..b63", new Sample(header + rows, recipe: recipe).Chosen());
    }

    [Fact]
    public void Load_OptionThatRulesOutTheChoice_SaysSo()
    {
        var sample = new Sample(
            "id,a,b,c,people\na,0,1,2,5\nb,1,0,3,7\nc,2,3,0,9\n",
            recipe: "{'input':{'id':'id'},'objective':{'type':'facility-location','demand':'people'}}"
        );

        Assert.Equal("id: euclidean of a,b,c", sample.Chosen());
        Assert.Contains("would be judged by the table as distances", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(",'scale':'none'", false)]
    [InlineData(",'scale':'standard'", false)]
    public void Load_ChosenColumnsOfUnlikeUnits_WarnUnlessTheScaleIsSaid(string scale, bool warns)
    {
        var sample = new Sample(
            "income,age\n" + Sample.Lines(30, row => $"{row * row % 31 * 1000},{20 + (row % 9)}"),
            recipe: $"{{'objective':{{'type':'facility-location'{scale}}}}}"
        );

        Assert.Equal(": euclidean of income,age", sample.Chosen());
        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains("'income' outweighs")));
    }

    [Theory]
    [InlineData(64, 0.01f, false)]
    [InlineData(64, 1, true)]
    [InlineData(8, 0.01f, true)]
    public void Load_Array_IsStandardizedUnlessItIsAnEmbedding(int width, float step, bool standardizes)
    {
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, 50 * width).Select(_ => random.Next(100) * step)];
        var header = $"{{'descr': '<f4', 'fortran_order': False, 'shape': (50, {width}), }}".PadRight(117) + "\n";
        byte[] start = [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header)];
        var sample = new Sample([.. start, .. MemoryMarshal.AsBytes(values.AsSpan())], "a.npy");

        Assert.Equal(standardizes, sample.Load().Recipe.Objective!.Standardize);
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void Select_UnscaledRowsWithManyGaps_AreNotPickedForThem(int unit)
    {
        string[] GappyPicks(string input) =>
            [
                .. Genotypes(unit, $"{{'input':{{{input}}},'objective':{{'type':'facility-location','scale':'none'}}}}")
                    .Select()
                    .Items.Take(4)
                    .Select(pick => pick.Id)
                    .Where(id => id.Length == 1),
            ];

        Assert.Empty(GappyPicks(""));
        Assert.NotEmpty(GappyPicks("'doubt':false"));
    }

    [Fact]
    public void Load_SavedDoubtByColumn_ReadsTheSameNumbers()
    {
        var sample = Genotypes(10, "{'objective':{'type':'facility-location'}}");
        var saved = sample.Load().Recipe.ToJson();

        Assert.Equal(sample.Numbers(), (sample with { RecipeJson = saved }).Numbers());
    }

    [Fact]
    public void Load_FilledGapsThatCannotBeDoubted_AreToldOf()
    {
        var sample = Genotypes(1, "{'objective':{'type':'facility-location','metric':'cosine'}}");

        Assert.Equal(80, sample.Load().Rows);
        Assert.Contains("may be picked for that", Assert.Single(sample.Warnings));
    }

    /// <summary>The first ten rows lack nearly half of their cells.</summary>
    private static Sample Genotypes(int unit, string recipe)
    {
        var random = new Random(2);
        string Call(int row) => row < 10 && random.Next(100) < 45 ? "NA" : $"{random.Next(3) * unit}";
        var header = string.Join(',', Enumerable.Range(1, 200).Select(place => $"snp{place}"));
        var rows = Sample.Lines(80, row => string.Join(',', Enumerable.Range(0, 200).Select(_ => Call(row))));
        return new($"{header}\n{rows}", recipe: recipe);
    }
}
