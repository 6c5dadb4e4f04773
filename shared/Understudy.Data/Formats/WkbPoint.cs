using System.Buffers.Binary;
using System.Text;

namespace Understudy.Data.Formats;

/// <summary>A point in well-known binary, as GeoParquet and spatial databases store one.</summary>
internal static class WkbPoint
{
    /// <summary>The byte order and the type.</summary>
    private const int Head = 5;

    // PostGIS marks what a point has by these bits, and ISO by the thousands of the type.
    private const uint HasHeight = 1u << 31;
    private const uint HasMeasure = 1u << 30;
    private const uint HasSystem = 1u << 29;

    /// <summary><c>POINT (x y)</c>, or nothing for an empty point. Null if the bytes are no point.</summary>
    public static byte[]? TextOf(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [0 or 1, ..] || bytes.Length < Head)
        {
            return null;
        }

        var isLittleEndian = bytes[0] == 1;
        var type = isLittleEndian
            ? BinaryPrimitives.ReadUInt32LittleEndian(bytes[1..])
            : BinaryPrimitives.ReadUInt32BigEndian(bytes[1..]);
        var start = Head + ((type & HasSystem) == 0 ? 0 : sizeof(int));
        if (DimensionsOf(type) is not { } dimensions || bytes.Length != start + (dimensions * sizeof(double)))
        {
            return null;
        }

        var x = NumberIn(bytes[start..], isLittleEndian);
        var y = NumberIn(bytes[(start + sizeof(double))..], isLittleEndian);
        return double.IsFinite(x + y) ? Encoding.ASCII.GetBytes(FormattableString.Invariant($"POINT ({x} {y})")) : [];
    }

    private static int? DimensionsOf(uint type) =>
        (type & ~HasSystem) switch
        {
            1 => 2,
            1001 or 2001 or (HasHeight | 1) or (HasMeasure | 1) => 3,
            3001 or (HasHeight | HasMeasure | 1) => 4,
            _ => null,
        };

    private static double NumberIn(ReadOnlySpan<byte> bytes, bool isLittleEndian) =>
        isLittleEndian ? BinaryPrimitives.ReadDoubleLittleEndian(bytes) : BinaryPrimitives.ReadDoubleBigEndian(bytes);
}
