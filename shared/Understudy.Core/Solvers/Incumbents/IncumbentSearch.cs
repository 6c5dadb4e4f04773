using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>Phase I's choice of the picks to serve.</summary>
internal static class IncumbentSearch
{
    /// <summary>Picks that are being served give way all at once only to a set that is better by this share.</summary>
    private const double WorthAFreshStart = 0.05;

    /// <param name="pool">In the user's measure.</param>
    /// <param name="start">A good allowed set.</param>
    /// <param name="served">The rows that were being served when the build began.</param>
    /// <returns>In greedy's order among themselves.</returns>
    public static int[] Run(Instance pool, int[] start, int[] served, int slots, double effort)
    {
        var best = SearchState.Of(pool, Polisher.Polish(pool, start, slots, effort), slots);
        if (served.Length > 0)
        {
            var held = Repair.Run(pool, Incumbent.Of(served) with { ObjectiveValue = best.ObjectiveValue }, slots);
            var isAsNear = pool.Distance(held.Rows).CompareTo(pool.Distance(best.Rows)) <= 0;
            best =
                isAsNear
                && held.ObjectiveValue >= best.ObjectiveValue - (WorthAFreshStart * Math.Abs(best.ObjectiveValue))
                    ? held
                    : best;
        }

        return LazyGreedy.Order(pool, best.Rows).Picks;
    }

    /// <summary>The rows of a block that have these keys, in the keys' order.</summary>
    public static int[] RowsOf(ulong[] keys, RowBlock block, Instance among)
    {
        var rows = keys.Length == 0 ? [] : block.Numbering();
        return [.. keys.Select(key => rows.GetValueOrDefault(key, -1)).Where(among.Holds)];
    }
}
