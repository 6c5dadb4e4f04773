using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>Large number columns read as one, without a copy.</summary>
internal sealed class JoinedColumn : NumberColumn
{
    private readonly NumberColumn[] parts;
    private readonly int[] starts;

    public JoinedColumn(NumberColumn[] parts)
        : base(parts[0].Width)
    {
        this.parts = parts;
        starts = new int[parts.Length + 1];
        for (var i = 0; i < parts.Length; i++)
        {
            starts[i + 1] = checked(starts[i] + parts[i].Count);
        }
    }

    public IReadOnlyList<NumberColumn> Parts => parts;

    public override int Count => starts[^1];

    public override long Bytes => parts.Sum(part => part.Bytes);

    public override bool HasNegative => parts.Any(part => part.HasNegative);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CopyRow(int row, Span<double> destination)
    {
        var part = PartOf(row);
        parts[part].CopyRow(row - starts[part], destination);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Floats(int row)
    {
        var part = PartOf(row);
        return parts[part].Floats(row - starts[part]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prefetch(int row)
    {
        var part = PartOf(row);
        parts[part].Prefetch(row - starts[part]);
    }

    public override Column Take(ReadOnlySpan<int> rows)
    {
        if (Array.TrueForAll(parts, part => part is DenseColumn<float>))
        {
            var taken = GC.AllocateUninitializedArray<float>(checked(rows.Length * Width));
            for (var i = 0; i < rows.Length; i++)
            {
                Floats(rows[i]).CopyTo(taken.AsSpan(i * Width));
            }

            return new DenseColumn<float>(taken, Width);
        }

        // Each run of rows that lie in one part is taken from that part.
        List<NumberColumn> runs = [(NumberColumn)parts[0].Take([])];
        for (int first = 0, end = 0; first < rows.Length; first = end)
        {
            var part = PartOf(rows[first]);
            while (end < rows.Length && PartOf(rows[end]) == part)
            {
                end++;
            }

            runs.Add(
                (NumberColumn)parts[part].Take(Array.ConvertAll(rows[first..end].ToArray(), row => row - starts[part]))
            );
        }

        return Copied(runs);
    }

    public override void Write(ByteWriter writer) => Copied(parts).Write(writer);

    private int PartOf(int row)
    {
        // Parts are nearly always of one length, which makes the first guess right.
        var guess = Math.Min(row / starts[1], parts.Length - 1);
        return starts[guess] <= row && row < starts[guess + 1] ? guess
            : Array.BinarySearch(starts, row) is var at && at >= 0 ? at
            : ~at - 1;
    }
}
