using Parquet.Serialization;
using ParquetSharp;

namespace Understudy.Data.Tests.Formats;

public class ParquetFormatTests
{
    [Fact]
    public async Task Read_SeveralRowGroups_GivesEveryCell()
    {
        var sample = await Items();

        Assert.Equal(
            "Id|Price|Sold|Day|Vector|Tags|Size.Width / 007|1.234|true|2024-01-31|[1,2.5]|[\"x\",\"y\"]|3 / "
                + "b||false|2024-02-01||[\"Y\"]| "
                + "/ é|-2|false|2024-02-02|[0,1]||4",
            sample.Table()
        );
        Assert.Contains("Left out: Counts", Assert.Single(sample.Warnings));
    }

    [Fact]
    public async Task Select_WithoutRecipe_UsesTheVectorsAndTheIds()
    {
        var sample = await Items();

        Assert.Equal([1, 2.5, 0, 1], sample.Numbers());
        Assert.Equal(["007", "é"], sample.Select().Items.Select(item => item.Id).Order());
    }

    [Fact]
    public async Task Read_CutFile_IsRefused() =>
        Assert.Contains("damaged, cut short", new Sample((await Items()).Bytes[..^20], "a.parquet").Refusal().Message);

    [Theory]
    [InlineData("arrow_f16.parquet")]
    [InlineData("arrow_f16_unused.parquet")]
    [InlineData("arrow_v2.parquet")]
    [InlineData("duck_types.parquet")]
    public void Select_HalfFloatsIntervalsAndVersion2Pages_UsesTheEmbedding(string name)
    {
        var sample = Sample.Fixture(name, "{'constraint':{'size':4},'solver':'greedy'}");
        var ids = sample.Ids();
        var answer = sample.Select();

        Assert.Equal([28, 5, 2, 23], answer.Items.Select(pick => Array.IndexOf(ids, pick.Id)));
        Assert.Equal(39.4112, answer.Value, 1e-3);
        Assert.Empty(sample.Warnings);
    }

    [Fact]
    public void Read_NullAmongVectorsOfFixedLength_SkipsThatRow() =>
        Assert.Equal(["0", "2", "3", "4", "5"], Sample.Fixture("null_vector.parquet").Ids());

    [Fact]
    public void Read_FailingStream_IsNoRefusal()
    {
        using var stream = new FailingAtEnd(Sample.Fixture("arrow_v2.parquet").Bytes);

        Assert.Throws<TimeoutException>(() => DataFile.Open(stream, "a.parquet", new()));
    }

    [Theory]
    [InlineData(20, false)]
    [InlineData(1500, true)]
    public void Open_LongTextOfADictionaryInEveryRow_IsRefusedPastTheLimitBeforeItIsSpelledOut(int rows, bool isRefused)
    {
        using var file = new MemoryStream();
        using (var writer = new ParquetFileWriter(file, [new Column<string>("text")], leaveOpen: true))
        {
            using var group = writer.AppendRowGroup();
            using var column = group.NextColumn().LogicalWriter<string>();
            var text = new string('a', 200_000);
            for (var row = 0; row < rows; row++)
            {
                column.WriteBatch([text]);
            }
        }

        var error = Xunit.Record.Exception(() => DataFile.Open(new MemoryStream(file.ToArray()), "a", new()).Dispose());

        Assert.Equal(isRefused ? true : null, error?.Message.Contains("over 1000 times its own size"));
    }

    internal static async Task<Sample> Items()
    {
        Item[] items =
        [
            new()
            {
                Id = "007",
                Price = 1.234,
                Sold = true,
                Day = new(2024, 1, 31),
                Vector = [1, 2.5f],
                Tags = ["x", "y"],
                Size = new() { Width = 3 },
            },
            new()
            {
                Id = "b",
                Day = new(2024, 2, 1),
                Tags = ["Y"],
            },
            new()
            {
                Id = "é",
                Price = -2,
                Day = new(2024, 2, 2),
                Vector = [0, 1],
                Tags = [],
                Size = new() { Width = 4 },
            },
        ];
        using var file = new MemoryStream();
        await ParquetSerializer.SerializeAsync(items, file, new() { RowGroupSize = 2 });
        return new(file.ToArray(), "a.parquet");
    }

    public sealed class Item
    {
        public string? Id { get; set; }

        public double? Price { get; set; }

        public bool Sold { get; set; }

        public DateTime Day { get; set; }

        public List<float>? Vector { get; set; }

        public List<string>? Tags { get; set; }

        public Box? Size { get; set; }

        public Dictionary<string, int> Counts { get; set; } = new() { ["a"] = 1 };
    }

    public sealed class Box
    {
        public int Width { get; set; }
    }

    private sealed class FailingAtEnd(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) =>
            Position + buffer.Length >= Length ? throw new TimeoutException() : base.Read(buffer);
    }
}
