using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The count, means and summed squared deviations of a number column, mergeable across shards.</summary>
internal sealed record Moments(long Count, double[] Means, double[] Squares)
{
    public static Moments None { get; } = new(0, [], []);

    public static Moments Of(NumberColumn column)
    {
        var means = new double[column.Width];
        var squares = new double[column.Width];
        var row = new double[column.Width];
        for (var i = 0; i < column.Count; i++)
        {
            column.CopyRow(i, row);
            var share = 1.0 / (i + 1);
            for (var j = 0; j < row.Length; j++)
            {
                var step = row[j] - means[j];
                means[j] += step * share;
                squares[j] += step * (row[j] - means[j]);
            }
        }

        return new(column.Count, means, squares);
    }

    public static Moments Read(ByteReader reader) =>
        new(reader.Value<long>(), reader.Array<double>(), reader.Array<double>());

    public Moments Merge(Moments other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        var share = (double)other.Count / (Count + other.Count);
        double[] steps = [.. Means.Zip(other.Means, (mine, theirs) => theirs - mine)];
        return new(
            Count + other.Count,
            [.. Means.Select((mean, j) => mean + (steps[j] * share))],
            [.. Squares.Select((sum, j) => sum + other.Squares[j] + (steps[j] * steps[j] * Count * share))]
        );
    }

    /// <summary>
    /// Rounded to 28 bits of the deviation, so that the order in which shards were merged leaves no trace.
    /// </summary>
    public Scaling ToScaling()
    {
        var means = new double[Means.Length];
        var factors = new double[Means.Length];
        for (var j = 0; j < means.Length; j++)
        {
            var deviation = Math.Sqrt(Squares[j] / Count);
            if (deviation > 1e-100)
            {
                var grid = Math.ScaleB(1, Math.ILogB(deviation) - 28);
                means[j] = Math.Round(Means[j] / grid) * grid;
                factors[j] = 1 / (Math.Round(deviation / grid) * grid);
            }
        }

        return new(means, factors);
    }

    /// <summary>Each column's root mean square, in single precision for the same reason.</summary>
    public double[] RootMeanSquares() =>
        [.. Means.Select((mean, j) => (double)(float)Math.Sqrt((mean * mean) + (Squares[j] / Count)))];

    public void Write(ByteWriter writer)
    {
        writer.Value(Count);
        writer.Array<double>(Means);
        writer.Array<double>(Squares);
    }
}

/// <summary>
/// z = (x − mean) × factor, column by column. A constant column has the factor 0. Empty means no scaling.
/// </summary>
internal sealed record Scaling(double[] Means, double[] Factors)
{
    public static Scaling None { get; } = new([], []);

    /// <summary>Leaves so many places at the end as they are. Z-scores would blow up a rare category.</summary>
    public Scaling ExceptLast(int places) =>
        places == 0 || Means.Length == 0
            ? this
            : new(
                [.. Means[..^places], .. new double[places]],
                [.. Factors[..^places], .. Enumerable.Repeat(1.0, places)]
            );

    public void Apply(Span<double> row)
    {
        for (var j = 0; j < Means.Length; j++)
        {
            row[j] = (row[j] - Means[j]) * Factors[j];
        }
    }
}
