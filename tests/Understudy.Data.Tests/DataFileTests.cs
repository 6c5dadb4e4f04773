using System.Text;
using Understudy.Data.Streams;
using Understudy.Data.Tests.Formats;

namespace Understudy.Data.Tests;

public class DataFileTests
{
    private static readonly byte[] Points = Encoding.UTF8.GetBytes(
        "x,y\n" + Sample.Lines(300, row => $"{row},{row * row}")
    );

    [Fact]
    public void Open_GzipOfOneOrTwoMembers_GivesTheSameTable()
    {
        Assert.Equal(new Sample(Points).Table(), new Sample(Sample.Gzip(Points), "data.csv.gz").Table());
        Assert.Equal(
            new Sample(Points).Table(),
            new Sample([.. Sample.Gzip(Points.AsSpan(..99)), .. Sample.Gzip(Points.AsSpan(99..))]).Table()
        );
    }

    [Fact]
    public void Open_GzipCutAnywhere_IsRefused()
    {
        var zipped = Sample.Gzip(Points);

        Assert.All(Enumerable.Range(2, zipped.Length - 2), length =>
            Assert.Contains("cut short", new Sample(zipped[..length]).Refusal().Message)
        );
    }

    [Fact]
    public void Gunzip_Bomb_IsRefused()
    {
        using var unzipped = new GunzipStream(new MemoryStream(Sample.Gzip(new byte[1 << 20], times: 300)));

        Assert.Contains(
            "over 100 times",
            Assert.Throws<InvalidInputException>(() => unzipped.CopyTo(Stream.Null)).Message
        );
    }

    [Theory]
    [InlineData("a.csv", "x,y\n1,2\n", "aaaa", "Line 3 is longer than the limit")]
    [InlineData("a.csv", "x,y\n1,2\n\"", "aaaaaaaaaaaaaaa\n", "on line 3 is not closed")]
    [InlineData("a.json", "[{\"x\":\"", "aaaa", "longer than the limit")]
    [InlineData("a.json", "[", "[[[[", "deeper than the limit")]
    public void Open_EndlessRow_IsRefusedEarly(string name, string start, string repeated, string expected)
    {
        using var stream = new Endless(start, repeated);

        Assert.Contains(
            expected,
            Assert.Throws<InvalidInputException>(() => DataFile.Open(stream, name, new())).Message
        );
        Assert.InRange(stream.Count, 1, 2 * ReadLimits.LongestRow);
    }

    [Fact]
    public void Open_TooManyColumns_IsRefused()
    {
        var ones = string.Join(',', Enumerable.Repeat(1, ReadLimits.Columns + 1));

        Assert.Contains("100000 columns", new Sample($"{ones}\n{ones}\n").Refusal().Message);
        Assert.Contains("100000 columns", new Sample($"[[{ones}]]", "a.json").Refusal().Message);
    }

    [Theory]
    [InlineData("a.parquet", "{}", "not a parquet file")]
    [InlineData("a.csv", "{'input':{'format':'npy'}}", "not a npy file")]
    public void Open_WrongFormat_IsRefused(string name, string recipe, string expected) =>
        Assert.Contains(expected, new Sample(Points, name, recipe).Refusal().Message);

    [Fact]
    public async Task Load_MutatedFile_GivesRowsOrARefusal()
    {
        Sample[] samples =
        [
            new("Title\nid;x;tags\n\"a\";1,5;[1 2]\nb;2.000;['p']\nc;3;\nTotal;4;\n"),
            Sample.Json("{'d':[{'id':'a\\n','v':[1,NaN],'o':{'x':1}}, /**/ {'id':'b','v':[3,4]}]}"),
            new("# nodes\n1 2\n2 3\n", "g.txt"),
            NpyFormatTests.Npy<float>("<f4", "2, 2", [1, 2, 3, 4], byColumn: true),
            await ParquetFormatTests.Items(),
            XlsxFormatTests.Workbook(),
        ];
        var (random, loaded) = (new Random(1), 0);
        for (var trial = 0; trial < 2400; trial++)
        {
            var sample = samples[trial % samples.Length];
            var bytes = sample.Bytes[..(trial % 7 == 0 ? random.Next(1, sample.Bytes.Length) : sample.Bytes.Length)];
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : bytes[random.Next(bytes.Length)];
            }

            var error = Xunit.Record.Exception((sample with { Bytes = bytes }).Load);

            Assert.True(error is null or InvalidInputException, $"Trial {trial}: {error}");
            loaded += error is null ? 1 : 0;
        }

        Assert.InRange(loaded, 200, 2200);
    }

    private sealed class Endless(string start, string repeated) : ForwardStream
    {
        public int Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            for (var i = 0; i < buffer.Length; i++, Count++)
            {
                buffer[i] = (byte)(Count < start.Length ? start[Count] : repeated[Count % repeated.Length]);
            }

            return buffer.Length;
        }
    }
}
