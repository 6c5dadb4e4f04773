using System.Globalization;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Choosing;

/// <summary>
/// What a recipe must hold so that every block of a table, now or later, is read into the same numbers: the values of
/// its categories, and what fills its gaps.
/// </summary>
internal static class StandIns
{
    /// <summary>
    /// Up to this share of the rows is skipped for gaps. A filled row lies nearer the middle than it should, and so is
    /// picked too readily: filling is the lesser evil only when many would be lost.
    /// </summary>
    private const double MostSkipped = 0.1;

    /// <summary>The mean of each column that has gaps; null if few rows are lost without.</summary>
    public static Dictionary<string, double>? Fills(ColumnProfile[] measures)
    {
        var lost = measures.SelectMany(column => column.GapRows).Distinct().Count();
        return lost <= 1 || lost <= MostSkipped * measures[0].Rows
            ? null
            : measures
                .Where(column => column.GapRows.Any() && column.Numbers.Count > 0)
                .ToDictionary(column => column.Name, column => Rounded(column.Numbers.Average(), NumberColumn.Largest));
    }

    /// <summary>For each column, how far off its mean is as a stand-in: the mean of the squared errors.</summary>
    public static Dictionary<string, double> Variances(IEnumerable<ColumnProfile> measures) =>
        measures.ToDictionary(
            column => column.Name,
            column => Rounded(Spreads.Variance(column.Numbers), InputSpec.LargestVariance)
        );

    /// <summary>
    /// A column's most frequent values. One that a single row has is never among them, so that erasing the row leaves
    /// nothing of it in the recipe.
    /// </summary>
    public static string[] Categories(RawBlock block, int column, int most)
    {
        var spellings = Enumerable.Range(0, block.Count).Select(row => Cell.Text(Cell.Trim(block.Cells[row, column])));
        return
        [
            .. spellings
                .CountBy(text => text)
                .GroupBy(spelling => Hashing.Fold(spelling.Key))
                .Where(value => value.Key != "")
                .Select(value => (Name: value.First().Key, Rows: value.Sum(spelling => spelling.Value)))
                .Where(value => value.Rows > 1)
                .OrderByDescending(value => value.Rows)
                .Take(most)
                .Select(value => value.Name)
                .DefaultIfEmpty("other"),
        ];
    }

    private static double Rounded(double number, double largest) =>
        Math.Clamp(
            double.Parse(number.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            -largest,
            largest
        );
}
