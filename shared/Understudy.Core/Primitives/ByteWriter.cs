using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Primitives;

/// <summary>Writes little-endian values and length-prefixed arrays for <see cref="ByteReader"/>.</summary>
internal sealed class ByteWriter(int capacity = 4096)
{
    private readonly ArrayBufferWriter<byte> buffer = new(capacity);

    public ReadOnlyMemory<byte> Written => buffer.WrittenMemory;

    public void Value<T>(T value)
        where T : unmanaged => buffer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void Flag(bool value) => Value(value ? (byte)1 : (byte)0);

    public void Array<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Value(values.Length);
        buffer.Write(MemoryMarshal.AsBytes(values));
    }

    public void Text(string text) => Array<byte>(Encoding.UTF8.GetBytes(text));

    /// <summary>Whatever <paramref name="write"/> writes, after its length in bytes.</summary>
    public void Part(Action<ByteWriter> write)
    {
        var start = buffer.WrittenCount;
        Value(0);
        write(this);
        var length = buffer.WrittenCount - start - sizeof(int);
        MemoryMarshal.Write(MemoryMarshal.AsMemory(Written).Span[start..], in length);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Value(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }
}
