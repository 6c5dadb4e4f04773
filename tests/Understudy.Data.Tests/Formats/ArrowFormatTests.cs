using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace Understudy.Data.Tests.Formats;

public class ArrowFormatTests
{
    [Theory]
    [InlineData(true, null)]
    [InlineData(true, CompressionCodecType.Lz4Frame)]
    [InlineData(false, null)]
    [InlineData(false, CompressionCodecType.Zstd)]
    public void Read_FileOrStream_GivesEveryCell(bool isFile, CompressionCodecType? codec)
    {
        const string Rows = "a|[1,2.5]|red|true|2024-01-31|1.5 / |[3,4]|blue||2024-02-01|-2";

        Assert.Equal($"id|vector|colour|sold|day|price / {Rows} / {Rows}", Items(isFile, codec).Table());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Read_CutFile_IsRefused(bool isFile) =>
        Assert.Contains(
            "cut short",
            new Sample(Items(isFile).Bytes[..^(isFile ? 20 : 40)], "a.arrow").Refusal().Message
        );

    [Fact]
    public void Read_FieldThatHoldsItself_IsRefused()
    {
        // Each offset in turn is pointed back at each table before it. One such pair makes a list its own item.
        var bytes = Items(isFile: false).Bytes;
        var places = Enumerable.Range(2, BitConverter.ToInt32(bytes, 4) / 4).Select(word => 4 * word).ToList();
        var messages = places
            .Where(at => BitConverter.ToInt32(bytes, at - 4) == 1)
            .SelectMany(at => places.Where(target => target < at).Select(target => (At: at, Offset: target - at)))
            .Select(change =>
                (byte[])[.. bytes[..change.At], .. BitConverter.GetBytes(change.Offset), .. bytes[(change.At + 4)..]]
            )
            .Select(damaged =>
                Xunit.Record.Exception(() => DataFile.Open(new MemoryStream(damaged), "a", new()).Dispose())?.Message
            );

        Assert.Contains(messages, message => message?.Contains("nested too deep") == true);
    }

    [Theory]
    [InlineData(false, "over 1000 times its own size")]
    [InlineData(true, "a list in row 1 takes more than the limit")]
    public void Read_DictionaryTextThatGrowsPastTheLimit_IsRefused(bool inOneList, string cause)
    {
        const int Count = 10_000;
        var type = new DictionaryType(Int8Type.Default, StringType.Default, ordered: false);
        var texts = new DictionaryArray(
            type,
            new Int8Array.Builder().AppendRange(new sbyte[Count]).Build(),
            new StringArray.Builder().Append(new string('a', 30_000)).Build()
        );
        var ends = new ArrowBuffer.Builder<int>().Append(0).Append(Count).Build();
        IArrowArray column = inOneList ? new ListArray(new ListType(type), 1, ends, texts, ArrowBuffer.Empty) : texts;
        using var batch = new RecordBatch.Builder().Append("text", false, column).Build();
        using var file = new MemoryStream();
        using var writer = new ArrowStreamWriter(file, batch.Schema);
        writer.WriteRecordBatch(batch);
        writer.WriteEnd();

        var refusal = Assert.Throws<InvalidInputException>(() =>
        {
            using var read = DataFile.Open(new MemoryStream(file.ToArray()), "a.arrow", new());
            return read.Blocks().Count();
        });

        Assert.Contains(cause, refusal.Message);
    }

    internal static Sample Items(bool isFile, CompressionCodecType? codec = null)
    {
        var halves = new HalfFloatArray.Builder().AppendRange([(Half)1, (Half)2.5, (Half)3, (Half)4]).Build();
        var colours = new DictionaryArray(
            new DictionaryType(Int8Type.Default, StringType.Default, ordered: false),
            new Int8Array.Builder().Append(1).Append(0).Build(),
            new StringArray.Builder().Append("blue").Append("red").Build()
        );
        using var batch = new RecordBatch.Builder()
            .Append("id", true, new StringViewArray.Builder().Append("a").AppendNull().Build())
            .Append(
                "vector",
                false,
                new FixedSizeListArray(new FixedSizeListType(HalfFloatType.Default, 2), 2, halves, ArrowBuffer.Empty)
            )
            .Append("colour", false, colours)
            .Append("sold", true, new BooleanArray.Builder().Append(true).AppendNull().Build())
            .Append(
                "day",
                false,
                new Date32Array.Builder().Append(new DateOnly(2024, 1, 31)).Append(new DateOnly(2024, 2, 1)).Build()
            )
            .Append("price", false, new DoubleArray.Builder().Append(1.5).Append(-2).Build())
            .Build();
        using var file = new MemoryStream();
        var options = new IpcOptions
        {
            CompressionCodec = codec,
            CompressionCodecFactory = new CompressionCodecFactory(),
        };
        using var writer = isFile
            ? new ArrowFileWriter(file, batch.Schema, leaveOpen: true, options)
            : new ArrowStreamWriter(file, batch.Schema, leaveOpen: true, options);
        writer.WriteRecordBatch(batch);
        writer.WriteRecordBatch(batch);
        writer.WriteEnd();
        return new(file.ToArray(), "data");
    }
}
