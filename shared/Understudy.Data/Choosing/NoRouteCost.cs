using Understudy.Data.Numbers;
using Understudy.Recipes;

namespace Understudy.Data.Choosing;

/// <summary>
/// Finds what a pair without a route is to cost in a table: more than all routes together, so that the fewest unserved
/// come first, and no more than that, so that the routes keep their digits beside it.
/// </summary>
internal static class NoRouteCost
{
    private const double Largest = 1L << 49;

    /// <summary>Null if the block is all of its table and has no gap.</summary>
    /// <param name="radius">It must lie beyond that too.</param>
    public static double? Of(RawBlock block, int[] columns, InputSpec input, double radius)
    {
        // A sparse table has its zeros, and a gap in a column of vectors takes the whole row.
        if (block.Cells is SparseCells || columns.Length == 1)
        {
            return null;
        }

        var marks = new GapMarks(input);
        var hasGaps = false;
        var total = radius;
        foreach (var column in columns)
        {
            var unit = UnitColumns.Apparent(block.Cells, column, Enumerable.Range(0, block.Count));
            var dearest = 0.0;
            for (var row = 0; row < block.Count; row++)
            {
                var cost = block.NumberAt(row, column, unit);
                var isRoute = double.IsFinite(cost) && !marks.Has(cost);
                dearest = isRoute ? Math.Max(dearest, cost) : dearest;
                hasGaps |= !isRoute;
            }

            total += dearest;
        }

        // A power of two is exact in any precision.
        var isWhole = block.Bytes < ReadLimits.SmallBlockBytes && block.Count < ReadLimits.BlockRows;
        var beyond = total > 0 ? Math.ScaleB(1, Math.ILogB(total) + (isWhole ? 2 : 6)) : 1;
        return hasGaps || !isWhole ? Math.Clamp(beyond, 1e-100, Largest) : null;
    }
}
