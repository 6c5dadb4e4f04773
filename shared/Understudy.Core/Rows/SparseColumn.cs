using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>Wide rows that are mostly zero, as the places and values of the rest.</summary>
internal sealed class SparseColumn(Ragged<SparseColumn.Entry> entries, int width) : NumberColumn(width)
{
    public override int Count => entries.Count;

    public override long Bytes => entries.Bytes;

    public override bool HasNegative => Array.Exists(entries.Values.ToArray(), entry => entry.Value < 0);

    /// <summary>In order of place.</summary>
    public ReadOnlySpan<Entry> this[int row] => entries[row];

    public static SparseColumn From(IReadOnlyList<NumberColumn> parts)
    {
        var builder = new Ragged<Entry>.Builder();
        var numbers = new double[parts[0].Width];
        var found = new List<Entry>();
        foreach (var part in parts)
        {
            for (var row = 0; row < part.Count; row++)
            {
                if (part is SparseColumn sparse)
                {
                    builder.Add(sparse[row]);
                    continue;
                }

                part.CopyRow(row, numbers);
                found.Clear();
                for (var place = 0; place < numbers.Length; place++)
                {
                    if (numbers[place] != 0)
                    {
                        found.Add(new(place, numbers[place]));
                    }
                }

                builder.Add(CollectionsMarshal.AsSpan(found));
            }
        }

        return new(builder.Build(), numbers.Length);
    }

    public static SparseColumn ReadValues(ByteReader reader)
    {
        var width = reader.Value<int>();
        var read = Ragged<Entry>.Read(reader);
        ByteReader.Require(width is > 0 and <= MostWidth, "a column has a broken width");
        foreach (var entry in read.Values)
        {
            ByteReader.Require(
                (uint)entry.Place < width && Math.Abs(entry.Value) <= 2 * Largest,
                "a number is out of range"
            );
        }

        return new(read, width);
    }

    public override void CopyRow(int row, Span<double> destination)
    {
        destination[..Width].Clear();
        foreach (var entry in entries[row])
        {
            destination[entry.Place] = entry.Value;
        }
    }

    public override Column Take(ReadOnlySpan<int> rows) => new SparseColumn(entries.Take(rows), Width);

    public override void Write(ByteWriter writer)
    {
        writer.Value(Layout.Sparse);
        writer.Value(Width);
        entries.Write(writer);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Entry(int Place, double Value);
}
