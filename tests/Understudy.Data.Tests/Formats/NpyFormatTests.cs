using System.Runtime.InteropServices;
using System.Text;
using Understudy.Rows;

namespace Understudy.Data.Tests.Formats;

public class NpyFormatTests
{
    [Fact]
    public void Read_AnyTypeAndOrder_GivesTheSameRows()
    {
        Sample[] samples =
        [
            Npy<float>("<f4", "2, 3", [1, 2, 3, 4, 5, 6]),
            Npy<double>("<f8", "2, 3", [1, 4, 2, 5, 3, 6], byColumn: true),
            Npy<Half>("<f2", "2, 3", [.. Enumerable.Range(1, 6).Select(number => (Half)number)]),
            Npy<long>("<i8", "2, 3", [1, 2, 3, 4, 5, 6]),
            Npy<byte>("|u1", "2, 3", [1, 2, 3, 4, 5, 6]),
            Npy<short>(">i2", "2, 3", [256, 512, 768, 1024, 1280, 1536]),
        ];

        Assert.All(samples, sample => Assert.Equal("1|2|3 / 1|2|3 / 4|5|6", sample.Table()));
        Assert.All(samples, sample => Assert.Equal([1, 2, 3, 4, 5, 6], sample.Numbers()));
    }

    [Fact]
    public void Read_ColumnOrderOverSeveralBlocks_KeepsRowsTogether()
    {
        const int Rows = 70_000;
        var sample = Npy<int>("<i4", $"{Rows}, 2", [.. Enumerable.Range(0, 2 * Rows)], byColumn: true);

        Assert.Equal([Rows - 1, (2 * Rows) - 1], sample.Numbers()[^2..]);
    }

    [Fact]
    public void Bind_Floats_SharesTheArrayAndShowsNoFields()
    {
        using var file = DataFile.Open(Npy("<f4", "3, 8", new float[24]).Pipe(), "a.npy", new());
        var rows = new RowBinder(RecipeResolver.Resolve(new(), file.First).Recipe).Bind(file.First);

        Assert.True(
            ((DenseColumn<float>)rows.Inputs[0]).Values.Overlaps(((MatrixCells<float>)file.First.Cells).Values)
        );
        Assert.Empty(rows.Fields);
    }

    [Fact]
    public void Bind_NotFinite_SkipsTheRow() =>
        Assert.Equal(
            ["0", "2"],
            Npy<float>(
                    "<f4",
                    "4, 16",
                    [
                        .. Enumerable
                            .Range(0, 64)
                            .Select(at =>
                                at == 20 ? float.NaN
                                : at == 50 ? float.PositiveInfinity
                                : at
                            ),
                    ]
                )
                .Ids()
        );

    [Theory]
    [InlineData("<f4", "1, 2, 3", "3 dimensions")]
    [InlineData("<f4", "9000000000000, 3", "cut short")]
    [InlineData("<f4", "1, 9000000000000", "columns")]
    [InlineData("<f4", "0, 3", "no data rows")]
    [InlineData("|O", "2, 3", "not plain numbers")]
    public void Read_UnusableArray_NamesTheCause(string type, string shape, string expected) =>
        Assert.Contains(expected, Npy(type, shape, new float[6]).Refusal().Message);

    [Fact]
    public void Bind_OneColumnWhoseFirstBlockIsAllGaps_GivesTheLaterRows()
    {
        float[] values = [.. Enumerable.Repeat(float.NaN, ReadLimits.BlockRows), 1, 2];

        Assert.Equal([1, 2], Npy("<f4", $"{values.Length},", values).Numbers());
    }

    internal static Sample Npy<T>(string type, string shape, T[] values, bool byColumn = false)
        where T : unmanaged
    {
        var header = Encoding.ASCII.GetBytes(
            $"{{'descr': '{type}', 'fortran_order': {byColumn}, 'shape': ({shape}), }}\n"
        );
        return new(
            [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes(values.AsSpan())],
            "a.npy"
        );
    }
}
