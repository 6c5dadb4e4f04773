using Understudy.Data.Binding;
using Understudy.Rows;

namespace Understudy.Data.Choosing;

/// <summary>Tells the columns of numbers that measure something from those that only name or count the rows.</summary>
internal sealed class NumberRoles(RawBlock block, ColumnProfile[] all)
{
    /// <summary>Fewer rows fall into a pattern by chance.</summary>
    private const int FewestRows = 8;

    /// <summary>
    /// Amounts of this size differ in their number of digits, or are rounded. Codes and times are neither.
    /// </summary>
    private const double LongCode = 1e7;

    /// <summary>The same where no name could say that a column is an amount.</summary>
    private const double NamelessCode = 1e5;

    /// <summary>Of a column of ids, a few come twice, as when a patient was seen again.</summary>
    private const double NearlyAll = 0.9;

    private const int MostClasses = 100;

    private readonly bool isHeaderless = block.Columns.SequenceEqual(ColumnNames.Numbered(block.Columns.Length));

    public Role Of(ColumnProfile column) =>
        column.Rows == 0 ? Role.Measure
        : column.HasLeadingZeros ? Role.Code
        : column is { IsWhole: true, Unit: null } && OfWholes(column) is { } role ? role
        : 2 * column.Numbers.Count(number => Math.Abs(number) > NumberColumn.Largest) > column.Numbers.Count
            ? Role.TooLarge
        : Role.Measure;

    /// <summary>
    /// Whether a column is the first or last of a table without a header, and all others hold numbers or names.
    /// </summary>
    public bool IsAtEdgeOfNumbers(ColumnProfile column) =>
        IsAtEdge(column)
        && all.Count(other => other.Kind == ColumnKind.Number) > 1
        && all.All(other => other == column || other.Kind == ColumnKind.Number || other.Distinct == other.Rows);

    /// <summary>A data frame's index, whose header was blank.</summary>
    public bool IsIndex(ColumnProfile column) => column is { Name: "1", Index: 0 } && block.Columns is [_, not "2", ..];

    public bool IsNamedLikeId(ColumnProfile column) =>
        (column.Kind != ColumnKind.Number || column.IsWhole)
        && (
            ColumnWords.IsId(column.Name)
            || (ColumnWords.MayBeId(column.Name) && column.IsWhole && column.Distinct == column.Numbers.Count)
            || (ColumnWords.IsNumbered(column.Name) && column.IsWhole && IsNearlyUnique(column))
            || (column.Kind == ColumnKind.Number && IsIndex(column))
        );

    private static bool IsNearlyUnique(ColumnProfile column) => column.Distinct >= NearlyAll * column.Numbers.Count;

    private static bool IsUnrounded(ColumnProfile column) =>
        2 * column.Numbers.Count(number => number % 10 == 0) < column.Numbers.Count;

    private static bool IsLongAndUnique(ColumnProfile column) =>
        column is { Kind: ColumnKind.Number, IsWhole: true, Numbers.Count: >= FewestRows }
        && column.Numbers.Count(number => number >= NamelessCode) >= NearlyAll * column.Numbers.Count
        && IsNearlyUnique(column);

    private static bool IsLongCode(ColumnProfile column) =>
        column.Numbers.Count >= FewestRows
        && column.Numbers.Min() >= LongCode
        && (int)Math.Log10(column.Numbers.Min()) == (int)Math.Log10(column.Numbers.Max())
        && IsUnrounded(column)
        && !ColumnWords.IsAmount(column.Name);

    /// <summary>Classes are two, or numbered with few holes, and none is very rare.</summary>
    private static bool IsNumberedLikeClasses(ColumnProfile column) =>
        column.Distinct is > 1 and <= MostClasses
        && (column.Distinct == 2 || column.Numbers.Min() is -1 or 0 or 1)
        && column.Numbers.Max() <= 2 * column.Distinct
        && column.Numbers.CountBy(number => number).Min(seen => seen.Value) is > 1 and var rarest
        && 10 * rarest * column.Distinct >= column.Numbers.Count;

    private bool IsAtEdge(ColumnProfile column) =>
        isHeaderless && all.Length > 2 && (column.Index == 0 || column.Index == all.Length - 1);

    private Role? OfWholes(ColumnProfile column)
    {
        var hasClasses = column.Distinct <= MostClasses && column.Distinct < column.Numbers.Count;
        return IsOneOf(column, "x", "y") ? null
            : IsNamedLikeId(column) || ColumnWords.IsCode(column.Name) || IsOneOf(column, "source", "target")
                ? Role.Code
            : hasClasses && (ColumnWords.IsClassLabel(column.Name) || HoldsClasses(column)) ? Role.ClassLabel
            : hasClasses && ColumnWords.IsCategory(column.Name) && column.Varies ? Role.Category
            : CountsRows(column) ? Role.RunningNumber
            : IsLongCode(column) || IsNamelessCode(column) ? Role.Code
            : null;
    }

    /// <summary>
    /// Without a header: the one column of long numbers, few of them twice, among short ones. The last is rather what
    /// the others predict, such as a price.
    /// </summary>
    private bool IsNamelessCode(ColumnProfile column) =>
        isHeaderless
        && all.Length > 3
        && column != all[^1]
        && IsLongAndUnique(column)
        && IsUnrounded(column)
        && all.Count(other => other.Numbers.Any(number => number >= NamelessCode)) == 1;

    /// <summary>Whether the table has both of two columns that mean something only together, and this is one.</summary>
    private bool IsOneOf(ColumnProfile column, params string[] pair) =>
        pair.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
        && pair.All(name => block.Columns.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>
    /// Without a telling name, the class stands last or else first, and spans another range than the rest.
    /// </summary>
    private bool HoldsClasses(ColumnProfile column)
    {
        bool SpansTheSame(ColumnProfile other) =>
            other != column
            && other.IsWhole
            && other.Numbers.Min() == column.Numbers.Min()
            && other.Numbers.Max() == column.Numbers.Max();

        return (column.Name is "y" or "Y" || (IsAtEdge(column) && (column.Index > 0 || !HoldsClasses(all[^1]))))
            && column is { Kind: ColumnKind.Number, IsWhole: true }
            && IsNumberedLikeClasses(column)
            && 4 * all.Count(SpansTheSame) < all.Length - 1;
    }

    /// <summary>
    /// Each number once and in any order, or rising mostly by one, as after some rows were filtered out; or a first
    /// column that rises in even steps.
    /// </summary>
    private bool CountsRows(ColumnProfile column)
    {
        var numbers = column.Numbers;
        if (numbers.Count < FewestRows || column.Distinct < column.Rows)
        {
            return false;
        }

        var span = numbers.Max() - numbers.Min() + 1;
        var rises = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        var step = (span - 1) / (column.SampledRows[^1] - column.SampledRows[0]);
        var isEven = numbers
            .Index()
            .All(cell => cell.Item == numbers[0] + (step * (column.SampledRows[cell.Index] - column.SampledRows[0])));
        return span <= (rises ? 2 : 1) * block.Count || (isEven && column.Index == 0);
    }
}
