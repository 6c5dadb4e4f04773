using Understudy.Kernels;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// A block's rows as points, each computed when first needed and kept if the block is small. Threads that race to
/// compute one compute the same.
/// </summary>
internal sealed class Points(Space space, NumberColumn column)
{
    private readonly double[]?[]? kept =
        (long)column.Count * column.Width <= 1 << 23 ? new double[column.Count][] : null;

    /// <summary>What brings each row to unit length; 0 where that is not known yet.</summary>
    private readonly double[]? factors = space.IsAngular ? new double[column.Count] : null;

    public int Count => column.Count;

    public int Dimensions => space.Dimensions(column);

    public double[] this[int row] => kept is null ? space.Point(column, row) : kept[row] ??= space.Point(column, row);

    /// <summary>Where it can, this reads the row where it lies, and makes no point of it.</summary>
    public double SquaredDistance(int row, double[] point) =>
        space.OnlyStretches && column.Floats(row) is { IsEmpty: false } numbers
            ? Doubles.SquaredDistance(numbers, FactorOf(row), point)
            : Doubles.SquaredDistance(this[row], point);

    private double FactorOf(int row)
    {
        if (factors?[row] == 0)
        {
            using var numbers = new Rented<double>(column.Width);
            column.CopyRow(row, numbers.Span);
            factors[row] = Space.ToUnitLength(numbers.Span);
        }

        return factors?[row] ?? 1;
    }
}
