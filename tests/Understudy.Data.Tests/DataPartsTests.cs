using System.Runtime.Versioning;

namespace Understudy.Data.Tests;

public sealed class DataPartsTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("centralized")]
    [InlineData("streaming")]
    public void Summarize_FolderOfParts_IsLikeTheWholeFile(string algorithm)
    {
        var whole = Sample.Fixture("mixed.csv", $"{{'constraint':{{'size':3}},'seed':1,'algorithm':'{algorithm}'}}");
        var lines = System.Text.Encoding.UTF8.GetString(whole.Bytes).Split('\n');
        Write("part-10.csv", [lines[0], .. lines[20..]]);
        Write("part-9.csv", [lines[0], .. lines[3..20]]);
        Write("part-5.csv", lines[0]);
        Write("part-1.csv", lines[..3]);
        Write("_SUCCESS", "done");
        Write(".part-1.csv.crc", "0");
        Write("notes.txt", "Exported on a Monday.");
        var expected = whole.Source().Summarize(whole.Recipe);

        var summary = DataSource.FromFile(folder.FullName, warnings.Add).Summarize(whole.Recipe);

        Assert.Equal(expected.Recipe, summary.Recipe);
        Assert.Equal(expected.Select().Items.Select(pick => pick.Id), summary.Select().Items.Select(pick => pick.Id));
        Assert.EndsWith("left out: notes.txt.", Assert.Single(warnings));
    }

    [Fact]
    public void Load_FilesOfTwoFormats_KeepsTheLastRowOfAnIdAndNamesTheFileOfAGap()
    {
        string[] paths =
        [
            Write("a.csv", "k,x", "p,1", "q,2"),
            Write("b.jsonl", """{"x":5,"k":"p"}""", """{"k":"r"}"""),
        ];
        var recipe = Recipe.Parse("""{"input":{"id":"k"},"objective":{"type":"score","column":"x"}}""");

        Assert.Equal(7, DataSource.FromFiles(paths, warnings.Add).Select(recipe).Value);
        Assert.EndsWith("line 2 of b.jsonl.", warnings[0]);
    }

    [Fact]
    public void Select_EdgeListInParts_IsOneGraph()
    {
        string[] paths = [Write("a.txt", "1 2", "1 3"), Write("b.txt", "4 1", "5 6")];
        var answer = DataSource.FromFiles(paths).Select(Recipe.Parse("""{"constraint":{"size":1}}"""));

        Assert.Equal(("1", 4), (answer.Items[0].Id, answer.Value));
    }

    [Theory]
    [InlineData("svm", "1 1:0.5 2:1\n0 2:3\n", "1 0:2 5:1\n")]
    [InlineData("svm", "1 1:0.5 7:1\n", "0 2:3\n1 1:1\n")]
    [InlineData("csv", Formats.BasketsTests.Shopping, "caviar,gin,tonic\ncaviar,gin,lime\n")]
    public void Select_PartsThatWouldEachBeReadOtherwise_AreLikeTheWholeFile(string ending, string first, string second)
    {
        string[] parts = [Write($"a.{ending}", first), Write($"b.{ending}", second)];
        var recipe = Recipe.Parse("""{"constraint":{"size":2}}""");

        var whole = DataSource.FromFile(Write($"whole.{ending}", first + second)).Select(recipe);
        var parted = DataSource.FromFiles(parts).Select(recipe);

        Assert.Equal(
            whole.Items.Select(pick => (pick.Id, pick.Gain)),
            parted.Items.Select(pick => (pick.Id, pick.Gain))
        );
    }

    [Fact]
    public void Load_PartThatLacksAColumn_IsRefusedByName()
    {
        string[] paths = [Write("a.csv", "x,y", "1,2"), Write("b.csv", "x,z", "3,4")];

        Assert.StartsWith(
            "b.csv: Unknown column 'y'",
            Assert.Throws<InvalidInputException>(() => DataSource.FromFiles(paths).Select()).Message
        );
    }

    [Fact]
    public void Load_EmptyFolder_IsRefused() =>
        Assert.Contains(
            "holds no data file",
            Assert.Throws<InvalidInputException>(() => DataSource.FromFile(folder.FullName).Select()).Message
        );

    [Fact]
    public void Load_PartsNamedLikeALicense_AreData()
    {
        Write("licenses-1.csv", "x,y", "1,2");
        Write("license_2.csv", "x,y", "3,5");
        Write("LICENSE.txt", "Whoever has a copy of this data may do with it as they please.");

        Assert.Equal(2, DataSource.FromFile(folder.FullName).Load(new(), default).Rows);
    }

    [Fact]
    public void Load_MoreWarningsThanAreShown_SaysSo()
    {
        for (var part = 0; part < 25; part++)
        {
            Write($"{part}.csv", "k,x", $"a{part},1", $"b{part},2", "Total,3");
        }

        DataSource.FromFile(folder.FullName, warnings.Add).Load(new(), default);

        Assert.StartsWith("Further warnings", warnings[^1]);
    }

    [Theory]
    [InlineData("centralized", true)]
    [InlineData("exchange", true)]
    [InlineData("exchange", false)]
    public void Summarize_LargePartsWithARunningNumber_TakesItAsTheIdUnlessItStartsAgain(
        string algorithm,
        bool restarts
    )
    {
        // The first part fills the sample, so that nothing in it repeats.
        const int First = ReadLimits.BlockRows;
        static string[] Lines(int start, int count) =>
            ["id,x", .. Enumerable.Range(start, count).Select(id => $"{id},{id % 7}.5")];
        string[] paths = [Write("a.csv", Lines(1, First)), Write("b.csv", Lines(restarts ? 1 : First + 1, 10))];
        var recipe = Recipe.Parse(
            $$"""{"algorithm":"{{algorithm}}","constraint":{"size":1},"deletions":0,"reference":16,"seed":1}"""
        );

        var summary = DataSource.FromFiles(paths, warnings.Add).Summarize(recipe);
        var inspection = Inspection.Of(DataPart.At(paths, warnings.Add), recipe, _ => { });

        Assert.Equal(restarts ? null : "id", summary.Recipe.Input.Id);
        Assert.Equal(summary.Recipe.Input.Id, inspection.Resolution!.Recipe.Input.Id);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Load_FoldersThatLinksLeadToAgain_AreReadOnce()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Write("a.csv", "x,y", "1,2");
        Write("inner/b.csv", "x,y", "3,5");
        Directory.CreateSymbolicLink(Path.Combine(folder.FullName, "loop"), ".");
        Directory.CreateSymbolicLink(Path.Combine(folder.FullName, "inner", "up"), "..");
        Directory.CreateSymbolicLink(Path.Combine(folder.FullName, "again"), "inner/");

        Assert.Equal(2, DataSource.FromFile(folder.FullName, warnings.Add).Load(new(), default).Rows);
    }

    [Fact]
    public void Load_PartsInAFolderTooDeep_SaysThatTheyAreLeftOut()
    {
        var deepest = Path.Combine([.. Enumerable.Repeat("d", 16)]);
        Write(Path.Combine(deepest, "a.csv"), "x,y", "1,2");
        Write(Path.Combine(deepest, "e", "b.csv"), "x,y", "3,5");

        Assert.Equal(1, DataSource.FromFile(folder.FullName, warnings.Add).Load(new(), default).Rows);
        Assert.EndsWith($"left out: {Path.Combine(deepest, "e")}.", warnings[0]);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void Load_PartsInAFolderThatCannotBeRead_SaysThatTheyAreLeftOut()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The folder is locked by its Unix mode.");
        Write("a.csv", "x,y", "1,2", "3,5");
        var hidden = Write("locked/b.csv", "x,y", "4,7");
        var locked = new DirectoryInfo(Path.GetDirectoryName(hidden)!) { UnixFileMode = UnixFileMode.None };
        try
        {
            Assert.SkipWhen(File.Exists(hidden), "This user may read every folder.");

            Assert.Equal(2, DataSource.FromFile(folder.FullName, warnings.Add).Load(new(), default).Rows);
            Assert.EndsWith("left out: locked.", warnings[0]);
            Assert.Contains(
                "cannot be read",
                Assert.Throws<InvalidInputException>(() => DataSource.FromFile(locked.FullName).Select()).Message
            );
        }
        finally
        {
            locked.UnixFileMode = folder.UnixFileMode;
        }
    }

    private string Write(string name, params string[] lines)
    {
        var path = Path.Combine(folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllLines(path, lines);
        return path;
    }
}
