using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>An array that is mostly zero, as the places and values of the rest, finite or not.</summary>
internal sealed class SparseCells(Ragged<SparseColumn.Entry> rows) : Cells
{
    public override int Count => rows.Count;

    public override long Bytes => rows.Bytes;

    public override ReadOnlySpan<byte> this[int row, int column]
    {
        get
        {
            foreach (var entry in rows[row])
            {
                if (entry.Place == column)
                {
                    return Cell.Of(entry.Value);
                }
            }

            return Cell.Of(0);
        }
    }

    public static SparseCells ReadCells(ByteReader reader) => new(Ragged<SparseColumn.Entry>.Read(reader));

    /// <summary>In order of place.</summary>
    public ReadOnlySpan<SparseColumn.Entry> Row(int row) => rows[row];

    public override Cells Take(int[] taken) => new SparseCells(rows.Take(taken));

    public override void Write(ByteWriter writer)
    {
        writer.Value(Layout.Sparse);
        rows.Write(writer);
    }
}
