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
    private const int FewestValues = 10;

    public static string? Warning(IEnumerable<ColumnProfile> measures) =>
        measures.Where(HasOne).Select(column => column.Name).ToList() is [_, ..] columns
            ? $"In {Names.List(columns)}, the lowest or highest number stands far from all others. "
                + "If it marks a gap, as -999 often does, name it in input.missing (--missing)."
            : null;

    /// <summary>
    /// One that is all nines or comes again, and lies farther from the rest than the rest is wide. Among few values, it
    /// must be of nines and the only one below 0.
    /// </summary>
    private static bool HasOne(ColumnProfile column)
    {
        if (column.Distinct < FewestValues)
        {
            return column.Varies && column.HasNegatives && column.Numbers.All(number => number >= 0 || IsNines(number));
        }

        double[] sorted = [.. column.Numbers];
        Array.Sort(sorted);
        ReadOnlySpan<double> rest = sorted;

        // Twice, since -99 and -999 may mark gaps of two kinds.
        for (var round = 0; round < 2; round++)
        {
            rest = IsNines(rest[0]) || (round == 0 && rest[0] == rest[1]) ? rest.TrimStart(rest[0]) : rest;
            rest = IsNines(rest[^1]) || (round == 0 && rest[^1] == rest[^2]) ? rest.TrimEnd(rest[^1]) : rest;
        }

        return Math.Max(rest[0] - sorted[0], sorted[^1] - rest[^1]) > rest[^1] - rest[0];
    }

    private static bool IsNines(double number) =>
        Math.Abs(number) >= 99 && number.ToString(CultureInfo.InvariantCulture).Trim('-', '9', '.') == "";
}
