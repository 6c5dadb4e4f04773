using System.IO.Compression;
using System.Runtime.InteropServices;
using Understudy.Primitives;
using static Understudy.Data.Tests.Formats.NpyFormatTests;

namespace Understudy.Data.Tests.Formats;

/// <summary>Matrix Market, .npz and .fvecs.</summary>
public class MatrixFormatTests
{
    private const string Banner = "%%MatrixMarket matrix ";

    [Fact]
    public void Read_MatrixMarket_GivesItsRowsAndStoresThem()
    {
        var sample = Sample.Fixture("m.mtx");
        using var file = DataFile.Open(sample.Pipe(), sample.Name, new());
        var writer = new ByteWriter();
        file.First.Where(row => row > 0).Write(writer);

        Assert.Equal("1|2|3|4|5|6 / 2|1|0|0|0|0 / 0|3|1|0|0|0 / 0|0|0|1|2|0 / 0|0|0|0|1|4", sample.Table());
        Assert.Equal(": cosine of 1..6", sample.Chosen());
        Assert.Equal("3", Cell.Text(RawBlock.Read(new(writer.Written)).Cells[0, 1]));
    }

    [Theory]
    [InlineData("coordinate real general\n% note\n2 2 3\n2 1 4\n1 2 1e0\n1 2 2\n", new[] { 0.0, 3, 4, 0 })]
    [InlineData("coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", new[] { 0.0, 1, 1, 1 })]
    [InlineData("array integer general\n2 2\n1\n2\n3\n4\n", new[] { 1.0, 3, 2, 4 })]
    [InlineData("array real skew-symmetric\n2 2\n5\n", new[] { 0.0, -5, 5, 0 })]
    public void Read_MatrixMarketOfAnyForm_GivesTheMatrix(string text, double[] expected) =>
        Assert.Equal(expected, new Sample(Banner + text, "m").Numbers());

    [Theory]
    [InlineData("coordinate complex general\n1 1 1\n1 1 1 0\n", "of real numbers")]
    [InlineData("coordinate real general\n2 2 2\n1 1 1\n", "cut short")]
    [InlineData("coordinate real general\n2 2 1\n3 1 1\n", "line 3 lies outside")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "Line 4 goes on")]
    [InlineData("coordinate real general\n2000000000 2 1\n1 1 1\n", "rows an entry")]
    public void Read_BrokenMatrixMarket_NamesTheCause(string text, string expected) =>
        Assert.Contains(expected, new Sample(Banner + text, "m.mtx").Refusal().Message);

    [Fact]
    public void Read_Npz_TakesTheLargestTableOrTheNamedArray()
    {
        var sample = Arrays();

        Assert.Equal([1, 2, 3, 4], sample.Numbers());
        Assert.Contains("only 'x' was read", Assert.Single(sample.Warnings));
        Assert.Equal(9, (sample with { RecipeJson = "{'input':{'sheet':'labels'}}" }).Load().Rows);
        Assert.Contains(
            "Did you mean 'labels'",
            (sample with { RecipeJson = "{'input':{'sheet':'label'}}" }).Refusal().Message
        );
    }

    [Theory]
    [InlineData("csr", new[] { 0.0, 7, 8, 9 })]
    [InlineData("csc", new[] { 0.0, 8, 7, 9 })]
    public void Read_SparseNpz_GivesTheMatrix(string form, double[] expected) =>
        Assert.Equal(expected, Sparse(form).Numbers());

    [Fact]
    public void Read_Fvecs_GivesItsVectorsOrNamesTheFault()
    {
        var sample = Fvecs();

        Assert.Equal("1|2 / 1|2.5 / 3|4", sample.Table());
        Assert.Contains("within row 2", (sample with { Bytes = sample.Bytes[..^1] }).Refusal().Message);
        Assert.Contains(
            "Row 3 is not of length 2",
            (sample with { Bytes = [.. sample.Bytes, .. new byte[12]] }).Refusal().Message
        );
    }

    internal static Sample Fvecs() =>
        new(
            [
                2,
                0,
                0,
                0,
                .. MemoryMarshal.AsBytes<float>([1, 2.5f]),
                2,
                0,
                0,
                0,
                .. MemoryMarshal.AsBytes<float>([3, 4]),
            ],
            "a.fvecs"
        );

    internal static Sample Arrays() =>
        Npz(("labels", Npy("<i8", "9,", new long[9])), ("x", Npy<float>("<f4", "2, 2", [1, 2, 3, 4])));

    internal static Sample Sparse(string form) =>
        Npz(
            ("indices", Npy("<i4", "3,", [1, 0, 1])),
            ("indptr", Npy("<i4", "3,", [0, 1, 3])),
            ("format", Npy("|S3", "", [.. form.Select(letter => (byte)letter)])),
            ("shape", Npy<long>("<i8", "2,", [2, 2])),
            ("data", Npy<float>("<f4", "3,", [7, 8, 9]))
        );

    private static Sample Npz(params (string Name, Sample Array)[] arrays)
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, array) in arrays)
            {
                var entry = zip.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
                entry.LastWriteTime = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var content = entry.Open();
                content.Write(array.Bytes);
            }
        }

        return new(file.ToArray(), "data");
    }
}
