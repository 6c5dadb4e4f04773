namespace Understudy.Rows;

/// <summary><see cref="Width"/> finite numbers a row. The layouts are lossless, so none changes a result.</summary>
internal abstract class NumberColumn(int width) : Column
{
    /// <summary>The largest magnitude whose squares still add up in single precision.</summary>
    public const double Largest = 1e15;

    public const int MostWidth = 1 << 20;

    private const long LargestCopy = 12 << 20;

    public int Width => width;

    public abstract bool HasNegative { get; }

    /// <summary>
    /// Copies <paramref name="values"/>, row after row, into the smallest layout that holds them exactly.
    /// </summary>
    public static NumberColumn Of(ReadOnlySpan<double> values, int width)
    {
        var nonZero = 0;
        var fitsFloat = true;
        foreach (var value in values)
        {
            nonZero += value == 0 ? 0 : 1;
            fitsFloat &= (float)value == value;
        }

        if (width >= 64 && nonZero < values.Length / 8)
        {
            return SparseColumn.From([new DenseColumn<double>(values.ToArray(), width)]);
        }

        if (!fitsFloat)
        {
            return new DenseColumn<double>(values.ToArray(), width);
        }

        var floats = new float[values.Length];
        for (var i = 0; i < floats.Length; i++)
        {
            floats[i] = (float)values[i];
        }

        return new DenseColumn<float>(floats, width);
    }

    public static NumberColumn Concat(IReadOnlyList<NumberColumn> columns)
    {
        NumberColumn[] parts =
        [
            .. columns.SelectMany(column => column is JoinedColumn joined ? joined.Parts : [column]),
        ];
        if (parts.FirstOrDefault(part => part.Width != parts[0].Width) is { } other)
        {
            throw new InvalidInputException(
                $"Some rows have {parts[0].Width} numbers for the objective and others {other.Width}."
            );
        }

        return parts.Sum(part => part.Bytes) > LargestCopy && !parts.Any(part => part is SparseColumn or { Count: 0 })
            ? new JoinedColumn(parts)
            : Copied(parts);
    }

    public abstract void CopyRow(int row, Span<double> destination);

    /// <summary>Each row's number, for a column of width 1.</summary>
    public double[] Singles()
    {
        var numbers = new double[Count];
        for (var row = 0; row < numbers.Length; row++)
        {
            CopyRow(row, numbers.AsSpan(row));
        }

        return numbers;
    }

    /// <summary>A row where it lies, if it is held in single precision; else empty.</summary>
    public virtual ReadOnlySpan<float> Floats(int row) => [];

    /// <summary>A hint that a row is about to be read.</summary>
    public virtual void Prefetch(int row) { }

    protected static NumberColumn Copied(IReadOnlyList<NumberColumn> parts) =>
        parts.Any(part => part is SparseColumn)
        && parts.Sum(part => part.Bytes) < parts.Sum(part => 2L * part.Count * part.Width)
            ? SparseColumn.From(parts)
        : parts.All(part => part is DenseColumn<float>) ? DenseColumn<float>.From(parts)
        : DenseColumn<double>.From(parts);
}
