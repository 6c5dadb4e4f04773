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

    /// <summary>A rarer 9 among small counts is a count.</summary>
    private const double RarestCode = 0.01;

    public static string? Warning(IEnumerable<ColumnProfile> measures)
    {
        var columns = measures.Where(HasOne).ToList();
        var codes = columns.SelectMany(column => new[] { column.Numbers.Min(), column.Numbers.Max() }).Where(IsNines);
        var code = codes.CountBy(number => number).DefaultIfEmpty(new(-999, 0)).MaxBy(seen => seen.Value).Key;
        return columns.Count == 0
            ? null
            : $"In {Names.List(columns.ConvertAll(column => column.Name))}, the lowest or highest number stands far "
                + FormattableString.Invariant($"from all others. If it marks a gap, as {code} often does, ")
                + "name it in input.missing (--missing).";
    }

    /// <summary>One that is all nines or comes again, and lies farther from the rest than the rest is wide.</summary>
    private static bool HasOne(ColumnProfile column)
    {
        if (column.Distinct < FewestValues)
        {
            return column.Varies && HasOneAmongFew(column.Numbers);
        }

        double[] sorted = [.. column.Numbers];
        Array.Sort(sorted);
        ReadOnlySpan<double> rest = sorted;

        // Twice, since -99 and -999 may mark gaps of two kinds.
        for (var round = 0; round < 2; round++)
        {
            rest = IsLongNines(rest[0]) || (round == 0 && rest[0] == rest[1]) ? rest.TrimStart(rest[0]) : rest;
            rest = IsLongNines(rest[^1]) || (round == 0 && rest[^1] == rest[^2]) ? rest.TrimEnd(rest[^1]) : rest;
        }

        return Math.Max(rest[0] - sorted[0], sorted[^1] - rest[^1]) > rest[^1] - rest[0];
    }

    /// <summary>It must be of nines: the only kind below 0, or frequent and far above a run of grades.</summary>
    private static bool HasOneAmongFew(IReadOnlyList<double> numbers)
    {
        double[] others = [.. numbers.Where(number => !IsNines(number)).Distinct()];
        var codes = numbers.Where(IsNines).ToList();
        if (codes.Count == 0 || others.Length == 0 || others.Min() < 0)
        {
            return false;
        }

        var width = others.Max() - others.Min();
        var areGrades = others.Length > 1 && others.All(double.IsInteger) && width == others.Length - 1;
        var isFrequent = codes.Count > Math.Max(2, RarestCode * numbers.Count);
        return codes.Exists(code => IsLongNines(code) ? code < 0 : -code > width)
            || (areGrades && isFrequent && codes.Max() - others.Max() >= width);
    }

    private static bool IsLongNines(double number) => Math.Abs(number) >= 99 && IsNines(number);

    private static bool IsNines(double number) =>
        Math.Abs(number) >= 9 && number.ToString(CultureInfo.InvariantCulture).Trim('-', '9', '.') == "";
}
