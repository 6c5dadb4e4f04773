using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>A block's rows as points, each computed when first needed and kept if the block is small.</summary>
internal sealed class Points(Space space, NumberColumn column)
{
    private readonly double[]?[]? kept =
        (long)column.Count * column.Width <= 1 << 23 ? new double[column.Count][] : null;

    public int Dimensions => space.Dimensions(column);

    public double[] this[int row] => kept is null ? space.Point(column, row) : kept[row] ??= space.Point(column, row);
}
