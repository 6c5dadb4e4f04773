using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Binary;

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

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Value(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }
}
