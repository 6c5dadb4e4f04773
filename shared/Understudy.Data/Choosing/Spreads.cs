namespace Understudy.Data.Choosing;

/// <summary>Finds a column whose unit, and not its meaning, decides the distances between unscaled rows.</summary>
internal static class Spreads
{
    private const int SampleRows = 200;

    /// <summary>Of the columns' summed variance.</summary>
    private const double MostOfOne = 0.9;

    /// <summary>Between the variances of two columns of a table, whose units may differ.</summary>
    private const double MostTimes = 100;

    public static ColumnProfile? Dominant(RawBlock block, ColumnProfile[] columns)
    {
        if (columns.Length < 2 || block.Cells is SparseCells)
        {
            return null;
        }

        var isTable = block.Cells is TextCells;
        var variances = Array.ConvertAll(columns, column => Variance(isTable ? column.Numbers : Of(block, column)));
        var widest = variances.Max();
        var median = variances.Order().ElementAt((variances.Length - 1) / 2);
        var dominates = widest > MostOfOne * variances.Sum() || (isTable && median > 0 && widest > MostTimes * median);
        return dominates ? columns[Array.IndexOf(variances, widest)] : null;
    }

    /// <summary>An array has no profile.</summary>
    private static double[] Of(RawBlock block, ColumnProfile column)
    {
        var step = Math.Max(1, block.Count / SampleRows);
        var numbers = Enumerable.Range(0, block.Count / step).Select(at => block.NumberAt(at * step, column.Index));
        return [.. numbers.Where(double.IsFinite)];
    }

    public static double Variance(IReadOnlyList<double> numbers)
    {
        var mean = numbers.DefaultIfEmpty().Average();
        return numbers.Select(number => (number - mean) * (number - mean)).DefaultIfEmpty().Average();
    }
}
