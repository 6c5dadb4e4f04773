using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>Rows of varying length in one array: texts as UTF-8, sets as tokens.</summary>
internal sealed class Ragged<T>(T[] values, int[] ends)
    where T : unmanaged
{
    public int Count => ends.Length;

    /// <summary>All rows, end to end.</summary>
    public ReadOnlySpan<T> Values => values;

    public long Bytes => ((long)values.Length * Unsafe.SizeOf<T>()) + (4L * ends.Length);

    private int[] Ends => ends;

    public ReadOnlySpan<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var start = row == 0 ? 0 : ends[row - 1];
            return new(values, start, ends[row] - start);
        }
    }

    public static Ragged<T> Blank(int count) => new([], new int[count]);

    public static Ragged<T> Concat(IReadOnlyList<Ragged<T>> parts)
    {
        var all = LargeArrays.Uninitialized<T>(parts.Sum(part => part.Values.Length));
        var allEnds = new int[parts.Sum(part => part.Count)];
        var at = 0;
        var row = 0;
        foreach (var part in parts)
        {
            part.Values.CopyTo(all.AsSpan(at));
            foreach (var end in part.Ends)
            {
                allEnds[row++] = at + end;
            }

            at += part.Values.Length;
        }

        return new(all, allEnds);
    }

    public static Ragged<T> Read(ByteReader reader)
    {
        var all = reader.Array<T>();
        var allEnds = reader.Array<int>();
        var last = 0;
        foreach (var end in allEnds)
        {
            ByteReader.Require(end >= last, "a column's rows are out of order");
            last = end;
        }

        ByteReader.Require(last == all.Length, "a column's rows do not add up");
        return new(all, allEnds);
    }

    /// <summary>The same rows with each value replaced by the one at its place in <paramref name="others"/>.</summary>
    public Ragged<TOther> WithValues<TOther>(TOther[] others)
        where TOther : unmanaged => new(others, ends);

    public Ragged<T> Take(ReadOnlySpan<int> rows)
    {
        var takenEnds = new int[rows.Length];
        var length = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            takenEnds[i] = length += this[rows[i]].Length;
        }

        var taken = new T[length];
        for (var i = 0; i < rows.Length; i++)
        {
            this[rows[i]].CopyTo(taken.AsSpan(i == 0 ? 0 : takenEnds[i - 1]));
        }

        return new(taken, takenEnds);
    }

    public void Write(ByteWriter writer)
    {
        writer.Array<T>(values);
        writer.Array<int>(ends);
    }

    public sealed class Builder
    {
        private readonly List<T> values = [];
        private readonly List<int> ends = [];

        public int Count => ends.Count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<T> row)
        {
            values.AddRange(row);
            ends.Add(values.Count);
        }

        public void Clear()
        {
            values.Clear();
            ends.Clear();
        }

        public Ragged<T> Build() => new(CollectionsMarshal.AsSpan(values).ToArray(), [.. ends]);
    }
}
