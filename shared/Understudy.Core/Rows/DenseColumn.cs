using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>Floats or doubles, row after row. Wraps its array without a copy.</summary>
internal sealed class DenseColumn<T>(T[] values, int width) : NumberColumn(width)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int Count => values.Length / Width;

    public override long Bytes => (long)values.Length * Unsafe.SizeOf<T>();

    public override bool HasNegative => Array.Exists(values, value => value < T.Zero);

    public ReadOnlySpan<T> Values => values;

    public ReadOnlySpan<T> this[int row] => values.AsSpan(row * Width, Width);

    public static DenseColumn<T> From(IReadOnlyList<NumberColumn> parts)
    {
        var length = parts.Sum(part => (long)part.Count * part.Width);
        if (length > Array.MaxLength)
        {
            throw new InvalidInputException(
                $"{length:N0} numbers are too many to hold at once. Summarize the data, and select from the summary."
            );
        }

        var all = LargeArrays.Uninitialized<T>((int)length);
        var at = 0;
        foreach (var part in parts)
        {
            if (part is DenseColumn<T> same)
            {
                same.Values.CopyTo(all.AsSpan(at));
                at += same.Values.Length;
                continue;
            }

            for (var row = 0; row < part.Count; row++, at += part.Width)
            {
                part.CopyRow(row, MemoryMarshal.Cast<T, double>(all.AsSpan(at, part.Width)));
            }
        }

        return new(all, parts[0].Width);
    }

    public static DenseColumn<T> ReadValues(ByteReader reader)
    {
        var width = reader.Value<int>();
        var read = reader.Array<T>();
        ByteReader.Require(width is > 0 and <= MostWidth && read.Length % width == 0, "a column has a broken width");
        ByteReader.Require(AreInRange(read), "a number is out of range");
        return new(read, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CopyRow(int row, Span<double> destination)
    {
        if (typeof(T) == typeof(double))
        {
            MemoryMarshal.Cast<T, double>(this[row]).CopyTo(destination);
            return;
        }

        var source = MemoryMarshal.Cast<T, float>(this[row]);
        var i = 0;
        for (; i <= source.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(source[i..]), out var low, out var high);
            low.CopyTo(destination[i..]);
            high.CopyTo(destination[(i + Vector<double>.Count)..]);
        }

        for (; i < source.Length; i++)
        {
            destination[i] = source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Floats(int row) =>
        typeof(T) == typeof(float) ? MemoryMarshal.Cast<T, float>(this[row]) : [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Prefetch(int row)
    {
        // The processor follows a longer row by itself.
        var start = (byte*)Unsafe.AsPointer(ref values[row * Width]);
        for (var at = 0; Sse.IsSupported && at <= Math.Min(512, Width * sizeof(T)); at += 64)
        {
            Sse.Prefetch0(start + at);
        }
    }

    public override Column Take(ReadOnlySpan<int> rows)
    {
        var taken = GC.AllocateUninitializedArray<T>(rows.Length * Width);
        for (var i = 0; i < rows.Length; i++)
        {
            this[rows[i]].CopyTo(taken.AsSpan(i * Width));
        }

        return new DenseColumn<T>(taken, Width);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(typeof(T) == typeof(float) ? Layout.Floats : Layout.Doubles);
        writer.Value(Width);
        writer.Array<T>(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreInRange(T[] numbers)
    {
        var largest = T.CreateTruncating(2 * Largest);
        var all = true;
        foreach (var number in numbers)
        {
            all &= T.Abs(number) <= largest;
        }

        return all;
    }
}
