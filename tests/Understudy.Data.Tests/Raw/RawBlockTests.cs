using Understudy.Data.Tests.Formats;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Tests.Raw;

public class RawBlockTests
{
    [Fact]
    public void Read_WhatWasWritten_BindsToTheSameRows()
    {
        Sample[] samples =
        [
            new("a;b\n1.234;2,5\n3;4\n"),
            new("1 2\n2 3\n", "g.txt"),
            NpyFormatTests.Npy<double>("<f8", "2, 1", [0.1, 2]),
        ];

        Assert.All(samples.Select(First), block =>
        {
            var binder = new RowBinder(RecipeResolver.Resolve(new(), block).Recipe);
            Assert.Equal(Bytes(binder.Bind(block)), Bytes(binder.Bind(RawBlock.Read(new(Bytes(block))))));
        });
    }

    [Fact]
    public void Read_LaterFormat_IsRefused() =>
        Assert.Throws<InvalidInputException>(() =>
            RawBlock.Read(new((byte[])[2, .. Bytes(First(new("x\n1\n")))[1..]]))
        );

    [Fact]
    public void Where_DropsTheCellsAndKeepsNumbersAndLines()
    {
        var rest = First(new("name,x\nsecret,1\n\nb,2\n")).Where(row => row > 0);

        Assert.Equal(("1", 4), (rest.Ids(null).Text(0), rest.Line(0)));
        Assert.Equal(-1, Bytes(rest).AsSpan().IndexOf("secret"u8));
    }

    [Fact]
    public void WithoutLinksTo_LeavesNoTraceOfTheKey()
    {
        var (block, key) = (First(new("1 2\n2 3\n", "g.txt")), Hashing.Key("3"));
        bool Mentions(RawBlock rows) => Bytes(rows).AsSpan().IndexOf(BitConverter.GetBytes(key)) >= 0;

        Assert.True(Mentions(block));
        Assert.False(Mentions(block.WithoutLinksTo(other => other == key)));
        Assert.Same(block, block.WithoutLinksTo(_ => false));
    }

    private static RawBlock First(Sample sample)
    {
        using var file = DataFile.Open(sample.Pipe(), sample.Name, new());
        return file.First;
    }

    private static byte[] Bytes<T>(T value)
        where T : class, IStorable<T>
    {
        var writer = new ByteWriter();
        value.Write(writer);
        return writer.Written.ToArray();
    }
}
