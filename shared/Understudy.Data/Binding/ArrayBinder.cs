using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>Reads an input from a block whose cells are numbers already, without a copy where it can.</summary>
internal sealed class ArrayBinder(NumberSource source, NumberCheck check)
{
    private readonly int width = source.Columns.Length;

    public DenseColumn<T> Bind<T>(MatrixCells<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (
            source.Columns.SequenceEqual(Enumerable.Range(0, matrix.Width))
            && !check.DoubtsAll
            && AllWithin(matrix.Values, T.CreateTruncating(check.Least), T.CreateTruncating(check.Most))
        )
        {
            return new DenseColumn<T>(matrix.Values, width);
        }

        var values = new T[matrix.Count * width];
        for (var row = 0; row < matrix.Count; row++)
        {
            for (var place = 0; place < width; place++)
            {
                var value = double.CreateTruncating(matrix.Values[(row * matrix.Width) + source.Columns[place]]);
                values[(row * width) + place] = T.CreateTruncating(Usable(row, place, value));
            }
        }

        return new DenseColumn<T>(values, width);
    }

    public NumberColumn Bind(SparseCells sparse)
    {
        var places = source.Columns.Index().ToDictionary(column => column.Item, column => column.Index);
        var rows = new Ragged<SparseColumn.Entry>.Builder();
        var entries = new List<SparseColumn.Entry>();
        for (var row = 0; row < sparse.Count; row++)
        {
            entries.Clear();
            foreach (var entry in sparse.Row(row))
            {
                if (places.TryGetValue(entry.Place, out var place))
                {
                    entries.Add(new(place, Usable(row, place, entry.Value)));
                }
            }

            entries.Sort((one, other) => one.Place.CompareTo(other.Place));
            rows.Add(CollectionsMarshal.AsSpan(entries));
        }

        return NumberColumn.Concat([new SparseColumn(rows.Build(), width)]);
    }

    /// <summary>Whether all values lie in a range; NaN does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllWithin<T>(ReadOnlySpan<T> values, T least, T most)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        var low = new Vector<T>(least);
        var high = new Vector<T>(most);
        var within = Vector<T>.AllBitsSet;
        foreach (var some in vectors)
        {
            within &= Vector.GreaterThanOrEqual(some, low) & Vector.LessThanOrEqual(some, high);
        }

        return Vector.AllWhereAllBitsSet(within)
            && values[(vectors.Length * Vector<T>.Count)..].ToArray().All(value => value >= least && value <= most);
    }

    /// <summary>An array's value, or what stands in for it.</summary>
    private double Usable(int row, int place, double value) =>
        check.IsPlain(value)
        || (
            double.IsFinite(value)
            && check.Accepts(Reading.Number, value, place, source.Block, row, source.Columns[place])
        )
            ? check.Held(value)
            : source.StandIn(row, place);
}
