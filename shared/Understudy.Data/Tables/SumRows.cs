using Understudy.Data.Formats;
using Understudy.Data.Numbers;
using Understudy.Primitives;

namespace Understudy.Data.Tables;

/// <summary>For a lenient reading: leaves out a first or last row that is the total of the others.</summary>
internal static class SumRows
{
    /// <summary>Only a table of this size is held and added up. Totals come with reports, which are small.</summary>
    private const int MostRows = 5000;

    private const int MostBytes = 2 << 20;
    private const int SampleColumns = 40;
    private const int FewestAddends = 3;
    private const int MostDecimals = 6;

    /// <summary>Smaller sums, of fewer digits in all their columns, agree by chance.</summary>
    private const double FewestDigits = 2;

    /// <summary>One row may well have half of all votes or of a budget, but hardly in two columns.</summary>
    private const int ColumnsOfProof = 2;

    /// <summary>The share by which rounded addends may miss their total.</summary>
    private const double MostRoundingError = 0.002;

    public static IEnumerable<Record> LeaveOut(IEnumerable<Record> rows, ReadContext context)
    {
        using var rest = rows.GetEnumerator();
        var held = new List<Record>();
        var isWhole = false;
        for (var bytes = 0; held.Count < MostRows && bytes < MostBytes && !isWhole;)
        {
            isWhole = !rest.MoveNext();
            if (!isWhole)
            {
                held.Add(rest.Current.Copy());
                bytes += rest.Current.Bytes.Length + (sizeof(int) * rest.Current.Count);
            }
        }

        if (held.Count > 2)
        {
            LeaveOutTotal(held, isWhole, context);
        }

        foreach (var row in held)
        {
            yield return row;
        }

        held.Clear();
        while (!isWhole && rest.MoveNext())
        {
            yield return rest.Current;
        }
    }

    private static void LeaveOutTotal(List<Record> rows, bool isWhole, ReadContext context)
    {
        var ofFirst = isWhole ? SumsIn(rows[0], rows[1..]) : 0;
        var isCalledTotal = IsCalledTotal(rows[0], rows[1..]);
        var isFirst = isCalledTotal || ofFirst > 0;
        var ofLast = !isFirst && isWhole && context.Input.End is null ? SumsIn(rows[^1], rows[..^1]) : 0;
        var row = isFirst ? rows[0] : rows[^1];
        if ((isCalledTotal && (ofFirst > 0 || !isWhole)) || ofFirst + ofLast >= ColumnsOfProof)
        {
            rows.Remove(row);
            context.Report.Warn(
                $"Line {row.Line} was taken for the total of the other rows, and left out. "
                    + "If it is data, set input.lenient to false (--lenient false)."
            );
        }
        else if (isFirst || ofLast > 0)
        {
            context.Report.Warn(
                $"Line {row.Line} was read as data, but may be the total of the other rows. If it is, take it out."
            );
        }
    }

    /// <summary>Something that is called Total is no larger than the rest, or comes again as a category.</summary>
    private static bool IsCalledTotal(Record row, List<Record> others) =>
        TotalLabel.IsOn(row, orStatistic: false)
        && !others.Exists(other => TotalLabel.IsOn(other, orStatistic: false))
        && NumbersIn(row) is { Length: > 0 } columns
        && 2 * columns.Count(column => IsLargest(row, others, column)) >= columns.Length;

    private static bool IsLargest(Record row, List<Record> others, int column) =>
        Array.Exists([DecimalMark.Point, DecimalMark.Comma], mark =>
            Math.Abs(NumberIn(row[column], mark)) is var size
            && others.TrueForAll(other => Math.Abs(NumberIn(other[column], mark)) < size)
        );

    /// <summary>
    /// In how many columns the row is the sum of the others. Shares and means do not add up, so some will do. A row of
    /// only numbers has no name.
    /// </summary>
    private static int SumsIn(Record row, List<Record> others)
    {
        var columns = NumbersIn(row);
        var hasName = Enumerable.Range(0, row.Count).Any(column => !NumberText.IsNumber(row[column]));
        if (!hasName)
        {
            return 0;
        }

        // Nearly every row fails this at its first comparisons, which spares the adding.
        var largest = Array.FindAll(columns, column => IsLargest(row, others, column));
        double DigitsOf(int column) =>
            Math.Max(
                AgreeingDigits(row, others, column, DecimalMark.Point),
                AgreeingDigits(row, others, column, DecimalMark.Comma)
            );

        double[] sums = [.. largest.Select(DigitsOf).Where(digits => digits > 0)];
        var areEnough = 2 * sums.Length >= largest.Length && 4 * sums.Length >= columns.Length;
        return areEnough && sums.Sum() >= FewestDigits ? sums.Length : 0;
    }

    /// <summary>To how many digits a cell is the sum of its column. Zero if it is not.</summary>
    private static double AgreeingDigits(Record row, List<Record> others, int column, DecimalMark mark)
    {
        var total = NumberIn(row[column], mark);
        double[] addends = [.. others.Select(other => NumberIn(other[column], mark)).Where(number => number != 0)];
        var lastPlace = Math.Pow(10, -addends.Append(total).Max(DecimalsOf));
        var error = Math.Abs(addends.Sum() - total);
        var rounding = Math.Min(lastPlace * Math.Sqrt(addends.Length), MostRoundingError * Math.Abs(total));
        return addends.Length >= FewestAddends && error <= rounding
            ? Math.Log10(Math.Abs(total) / Math.Max(lastPlace, error))
            : 0;
    }

    private static int DecimalsOf(double number) =>
        Enumerable
            .Range(0, MostDecimals)
            .FirstOrDefault(decimals => Math.Round(number, decimals) == number, MostDecimals);

    private static int[] NumbersIn(Record row) =>
        [.. Enumerable.Range(0, Math.Min(row.Count, SampleColumns)).Where(column => NumberText.IsNumber(row[column]))];

    /// <summary>A gap or a text adds nothing.</summary>
    private static double NumberIn(ReadOnlySpan<byte> cell, DecimalMark mark) =>
        NumberText.Read(cell, mark, out var number) == Reading.Number ? number : 0;
}
