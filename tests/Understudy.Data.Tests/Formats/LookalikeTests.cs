namespace Understudy.Data.Tests.Formats;

/// <summary>Texts that would pass for a table of something else.</summary>
public class LookalikeTests
{
    internal const string Triangle = "\t4\na\nb\t1.5\nc\t2\t3\nd\t4\t5\t6\n";
    internal const string Fingerprints = "#FPS1\n#num_bits=16\n80c1\tM 1\n0110\tM 2\tnote\n";

    [Theory]
    [InlineData(Triangle, "{}")]
    [InlineData(Triangle, "{'objective':{'type':'facility-location','metric':'precomputed'},'input':{'id':'name'}}")]
    [InlineData("4\na 0\nb 1.5 0\nc 2 3 0\nd 4 5 6 0\n", "{}")]
    [InlineData("4\na 0 1.5 2 4\nb 1.5 0 3 5\nc 2 3 0 6\nd 4 5 6 0\n", "{'input':{'format':'phylip'}}")]
    public void Load_PhylipDistances_AreTheWholeSquare(string text, string recipe)
    {
        var sample = new Sample(text, "mash.tri", recipe);

        Assert.Equal("name: precomputed of a,b,c,d", sample.Chosen());
        Assert.Equal([0, 1.5, 2, 4, 1.5, 0, 3, 5, 2, 3, 0, 6, 4, 5, 6, 0], sample.Numbers());
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData("5\na\nb 1\nc 2 3\nd 4 5 6\n", "the number of the lines that follow")]
    [InlineData("3\na\nb 1\nc 2\n", "Line 4 is not a name without spaces and its 2 distances")]
    public void Load_BrokenPhylip_IsRefused(string text, string cause) =>
        Assert.Contains(cause, new Sample(text, "d.txt", "{'input':{'format':'phylip'}}").Refusal().Message);

    [Fact]
    public void Load_Fps_GivesBitsAndIds()
    {
        var sample = new Sample(Fingerprints, "library.txt");

        Assert.Equal("id: tanimoto of fingerprint", sample.Chosen());
        Assert.Equal("fingerprint|id / 1000000011000001|M 1 / 0000000100010000|M 2", sample.Table());
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{'objective':{'type':'facility-location','columns':'fp','metric':'tanimoto'}}")]
    public void Load_ColumnOfSparseHex_IsFingerprints(string recipe)
    {
        var sample = new Sample("fp\n" + Sample.Lines(9, row => $"{row * row:x2}".PadRight(48, '0')), recipe: recipe);

        Assert.Equal(": tanimoto of fp", sample.Chosen());
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 1, 0], sample.Numbers()[192..201]);
    }

    [Fact]
    public void Load_ColumnOfHashes_IsNoFingerprint()
    {
        string Hash(int row) => Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData([(byte)row]));

        Assert.Equal(
            "sum: euclidean of x",
            new Sample("sum,x\n" + Sample.Lines(20, row => $"{Hash(row)},{row % 7}.5")).Chosen()
        );
    }

    [Theory]
    [InlineData("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nelement face 1\nend_header\n", 6)]
    [InlineData("# .PCD v.7\r\nVERSION .7\r\nFIELDS x y z\r\nPOINTS 3\r\nDATA ascii\r\n", 5)]
    [InlineData("OFF\n3 1 0\n", 2)]
    public void Load_PointCloud_IsRefusedWithOptionsThatReadIt(string header, int skip)
    {
        var sample = new Sample(header + "0.5 1 2\n3 4.5 5\n6 7 8.5\n3 0 1 2\n", "cloud.txt");
        var advised =
            $"{{'input':{{'skip':{skip},'end':{skip + 3},'header':false}},"
            + "'objective':{'type':'facility-location','columns':'1..3'}}";

        Assert.Contains($"(--skip {skip}), input.end to {skip + 3} ", sample.Refusal().Message);
        Assert.Equal([0.5, 1, 2, 3, 4.5, 5, 6, 7, 8.5], (sample with { RecipeJson = advised }).Numbers());
    }

    [Theory]
    [InlineData("stars.txt", "", "hub{0} p{1}", "{}", true)]
    [InlineData("stars.csv", "", "{0},{1}", "{}", true)]
    [InlineData("stars.csv", "follower,followed,times\n", "u{0},u{1},2", "{}", true)]
    [InlineData("stars.csv", "", "{0},{1}", "{'input':{'format':'csv'}}", false)]
    [InlineData("points.csv", "", "{0},{1}000", "{}", false)]
    [InlineData("people.csv", "team,name\n", "t{0},p{1}", "{}", false)]
    public void Load_LinesLikeLinks_AreToldOf(string name, string header, string line, string recipe, bool warns)
    {
        var lines = Sample.Lines(40, row => string.Format(null, line, row % 3, row));
        var sample = new Sample(header + lines, name, recipe);

        Assert.Equal(40, sample.Load().Rows);
        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains("--format edges")));
    }

    [Fact]
    public void Load_LinksUnderAWordAboveTheirWeights_LeavesThatLineOut() =>
        Assert.Equal(
            ["BOS", "JFK", "ORD"],
            new Sample("origin,destination,flights\nBOS,JFK,12\nBOS,ORD,7\n", recipe: "{'input':{'format':'edges'}}")
                .Ids()
                .Order()
        );
}
