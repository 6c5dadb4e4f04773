using System.Globalization;
using Understudy.Primitives;

namespace Understudy.Data.Choosing;

/// <summary>
/// Notices a number that stands for a gap, such as -999, or 0 for a place that was not found. It would draw a pick to
/// itself, but only the owner knows what it means.
/// </summary>
internal static class StrayValues
{
    /// <summary>Fewer different values do not show how far a column reaches.</summary>
    private const int FewestOthers = 8;

    public static string? Warning(IEnumerable<ColumnProfile> measures) =>
        measures.Where(HasOne).Select(column => column.Name).ToList() is [_, ..] columns
            ? $"In {Names.List(columns)}, the lowest or highest number stands far from all others. "
                + "If it marks a gap, as -999 often does, name it in input.missing (--missing)."
            : null;

    /// <summary>One that is all nines or comes again, and lies farther from the rest than the rest is wide.</summary>
    private static bool HasOne(ColumnProfile column)
    {
        var counts = column.Numbers.CountBy(number => number).OrderBy(seen => seen.Key).ToList();
        double[] values = [.. counts.Select(seen => seen.Key)];
        var nines = values.Take(2).Concat(values.TakeLast(2)).Where(IsNines).ToList();
        var repeated = counts.Take(1).Concat(counts.TakeLast(1)).Where(seen => seen.Value > 1).Select(seen => seen.Key);
        return nines.Union(repeated).Any(stray => IsFar(stray, [.. values.Except([stray, .. nines])]));
    }

    private static bool IsFar(double stray, double[] others) =>
        others.Length >= FewestOthers && Math.Max(others[0] - stray, stray - others[^1]) > others[^1] - others[0];

    private static bool IsNines(double number) =>
        Math.Abs(number) >= 99
        && number.ToString(CultureInfo.InvariantCulture).All(digit => digit is '9' or '.' or '-');
}
