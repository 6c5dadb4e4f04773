using System.Buffers.Binary;

namespace Understudy.Data.Formats;

/// <summary>
/// A table of FlatBuffers, in which Arrow describes its data. Members go by their place in the schema.
/// </summary>
internal readonly struct FlatTable(byte[] bytes, int start)
{
    public int Start => start;

    public static FlatTable Root(byte[] bytes) => new(bytes, BinaryPrimitives.ReadInt32LittleEndian(bytes));

    public byte Byte(int member) => Find(member) is { } at ? bytes[at] : default;

    public long Long(int member) => Find(member) is { } at ? LongAt(at) : 0;

    public FlatTable? Table(int member) => Find(member) is { } at ? new(bytes, Follow(at)) : null;

    public FlatTable[] Tables(int member) => Array.ConvertAll(Items(member, sizeof(int)), TableAt);

    /// <summary>The number with which each item of a list starts.</summary>
    public long[] Longs(int member, int itemBytes) => Array.ConvertAll(Items(member, itemBytes), LongAt);

    private int[] Items(int member, int itemBytes)
    {
        if (Find(member) is not { } at)
        {
            return [];
        }

        var list = Follow(at);
        var count = IntAt(list);
        return count >= 0 && count <= bytes.Length / itemBytes
            ? [.. Enumerable.Range(0, count).Select(item => list + sizeof(int) + (item * itemBytes))]
            : throw new InvalidDataException("a list is longer than its message");
    }

    private int? Find(int member)
    {
        var layout = start - IntAt(start);
        var slot = sizeof(int) + (sizeof(short) * member);
        return slot < ShortAt(layout) && ShortAt(layout + slot) is not 0 and var offset ? start + offset : null;
    }

    private FlatTable TableAt(int at) => new(bytes, Follow(at));

    private int Follow(int at) => at + IntAt(at);

    private long LongAt(int at) => BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(at));

    private int IntAt(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private short ShortAt(int at) => BinaryPrimitives.ReadInt16LittleEndian(bytes.AsSpan(at));
}
