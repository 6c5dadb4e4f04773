using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Primitives;

/// <summary>Reads what <see cref="ByteWriter"/> wrote. A length is believed only if that many bytes remain.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private ReadOnlyMemory<byte> rest = bytes;

    public bool AtEnd => rest.IsEmpty;

    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidInputException($"The stored data is damaged: {otherwise}.");
        }
    }

    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public void SkipRest() => rest = default;

    public bool Flag() => Value<byte>() != 0;

    public T[] Array<T>()
        where T : unmanaged
    {
        var stored = MemoryMarshal.Cast<byte, T>(Take((long)Value<int>() * Unsafe.SizeOf<T>()));
        var array = LargeArrays.Uninitialized<T>(stored.Length);
        stored.CopyTo(array);
        return array;
    }

    public string Text() => Encoding.UTF8.GetString(Take(Value<int>()));

    public T[] List<T>(Func<T> read)
    {
        var count = Value<int>();
        Require(count >= 0 && count <= rest.Length, "a list is longer than the data");
        var items = new List<T>();
        while (items.Count < count)
        {
            items.Add(read());
        }

        return [.. items];
    }

    /// <summary>Row numbers of a block of <paramref name="count"/> rows.</summary>
    public int[] Rows(int count)
    {
        var rows = Array<int>();
        Require(
            rows.Length == 0 || !rows.AsSpan().ContainsAnyExceptInRange(0, Math.Max(0, count - 1)) && count > 0,
            "a row number is out of range"
        );
        return rows;
    }

    /// <summary>What <see cref="ByteWriter.Part"/> wrote, without a copy.</summary>
    public ByteReader Part()
    {
        var length = Value<int>();
        var start = rest;
        Take(length);
        return new(start[..length]);
    }

    /// <summary>Reads past <paramref name="marker"/> if that comes next.</summary>
    public bool TrySkip(int marker)
    {
        var isNext = MemoryMarshal.TryRead(rest.Span, out int next) && next == marker;
        Take(isNext ? sizeof(int) : 0);
        return isNext;
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        Require(length >= 0 && length <= rest.Length, "it ends too early");
        var taken = rest.Span[..(int)length];
        rest = rest[(int)length..];
        return taken;
    }
}
