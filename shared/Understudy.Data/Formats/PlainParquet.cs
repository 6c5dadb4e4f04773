using System.Buffers.Binary;

namespace Understudy.Data.Formats;

/// <summary>
/// A Parquet file without the Arrow schema that its writer may have left in it. With that schema the library restores
/// lists of a fixed length, and then refuses the whole file if one of them is null, as a missing embedding is.
/// </summary>
internal sealed class PlainParquet(Stream inner) : ForeignReader(inner, "Parquet")
{
    /// <summary>Where the schema is found instead.</summary>
    public const string HiddenKey = "ARROW:schem_";

    /// <summary>The footer's length, and PAR1.</summary>
    private const int FileEnd = 8;

    private long hiddenAt = -1;

    /// <summary>With its length in front, as the footer has it.</summary>
    private static ReadOnlySpan<byte> Key => "\fARROW:schema"u8;

    /// <summary>Has the schema's key read with another last letter from now on.</summary>
    public PlainParquet WithoutArrowSchema()
    {
        Span<byte> end = stackalloc byte[FileEnd];
        Position = Length - FileEnd;
        ReadExactly(end);
        var length = BinaryPrimitives.ReadUInt32LittleEndian(end);
        var start = Length - FileEnd - length;
        var footer = new byte[start >= 0 ? length : throw new InvalidDataException("its footer is missing")];
        Position = start;
        ReadExactly(footer);
        hiddenAt = footer.AsSpan().LastIndexOf(Key) is >= 0 and var at ? start + at + Key.Length - 1 : -1;
        return this;
    }

    public override int Read(Span<byte> buffer)
    {
        var hidden = hiddenAt - Position;
        var count = base.Read(buffer);
        if (hidden >= 0 && hidden < count)
        {
            buffer[(int)hidden] = (byte)HiddenKey[^1];
        }

        return count;
    }
}
