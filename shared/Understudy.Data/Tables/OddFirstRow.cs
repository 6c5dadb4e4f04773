using Understudy.Data.Numbers;

namespace Understudy.Data.Tables;

internal enum Oddness
{
    None,

    /// <summary>Enough for a warning.</summary>
    Some,

    /// <summary>Enough to take it for the header.</summary>
    Plain,
}

/// <summary>Weighs, column by column, how unlike the rows below it a first row is that could pass for data.</summary>
internal static class OddFirstRow
{
    private const int SampleColumns = 100;

    /// <summary>Fewer rows do not show what is usual in a column.</summary>
    private const int FewestRows = 5;

    /// <summary>So many numbers hardly fall in order by chance.</summary>
    private const int LongSeries = 8;

    private const int FirstYear = 1800;
    private const int LastYear = 2200;

    /// <summary>From one census to the next.</summary>
    private const int LongestStepOfYears = 10;

    public static Oddness Of(Record head, IReadOnlyList<Record> body)
    {
        int[] filled =
        [
            .. Enumerable.Range(0, Math.Min(head.Count, SampleColumns)).Where(column => !Cell.IsBlank(head[column])),
        ];
        int[] numbers = Array.FindAll(filled, column => NumberText.IsNumber(head[column]));
        var asYears = OfYears(head, body, numbers);
        var asOthers =
            body.Count < FewestRows || head.Count < 2 ? Oddness.None
            : numbers.Length == 0 ? OfTexts(head, body, filled)
            : OfNumbers(head, body, numbers);
        return asYears > asOthers ? asYears : asOthers;
    }

    /// <summary>Years follow closely on one another, which values of their size seldom do.</summary>
    private static Oddness OfYears(Record head, IReadOnlyList<Record> body, int[] columns)
    {
        double[] NumbersOf(Record row) => Array.ConvertAll(columns, column => NumberText.ValueOf(row[column]));

        var years = NumbersOf(head);
        if (!AreCloseYears(years) || 10 * body.Select(NumbersOf).Count(AreCloseYears) >= body.Count)
        {
            return Oddness.None;
        }

        // Two may well be the start and the end of something, and then years stand below them too.
        var isSeries = years.Length > 2 && (body.Count >= FewestRows || StepsOf(years).Distinct().Count() == 1);
        var isOverOthers = body.Count >= FewestRows && 2 * body.Count(row => NumbersOf(row).All(IsYear)) < body.Count;
        return isSeries || isOverOthers ? Oddness.Plain : Oddness.Some;
    }

    private static bool IsYear(double number) => number is >= FirstYear and <= LastYear && double.IsInteger(number);

    private static bool AreCloseYears(double[] numbers) =>
        numbers.Length > 1
        && numbers.All(IsYear)
        && IsInOrder(numbers)
        && StepsOf(numbers).All(step => step <= LongestStepOfYears);

    private static double[] StepsOf(double[] numbers) =>
        [.. numbers.Zip(numbers.Skip(1), (one, next) => Math.Abs(next - one))];

    /// <summary>
    /// Wavelengths, doses and times head their columns in order, and are seldom the size of the values.
    /// </summary>
    private static Oddness OfNumbers(Record head, IReadOnlyList<Record> body, int[] columns)
    {
        double[] NumbersOf(Record row) => Array.ConvertAll(columns, column => NumberText.ValueOf(row[column]));

        var first = NumbersOf(head);
        double[][] below = [.. body.Select(NumbersOf)];
        bool IsMostlyBeyond(double ranges) =>
            3 * first.Index().Count(cell => IsBeyond(cell.Item, below.Select(row => row[cell.Index]), ranges))
            >= 2 * columns.Length;

        var isOutlying = columns.Length > 1 && IsMostlyBeyond(ranges: 1);
        var isOnlySeries =
            IsInOrder(first)
            && (
                columns.Length >= LongSeries
                    ? !below.Any(IsInOrder)
                    : columns.Length > 3 && IsMostlyBeyond(ranges: 0) && 4 * below.Count(IsInOrder) < below.Length
            );
        var names = new NumberColumns(body).TextsIn(head).Length;
        return (isOutlying && (names > 0 || (columns.Length > 2 && IsInOrder(first)))) || isOnlySeries ? Oddness.Plain
            : isOutlying || names > 0 ? Oddness.Some
            : Oddness.None;
    }

    private static Oddness OfTexts(Record head, IReadOnlyList<Record> body, int[] columns)
    {
        var unlike = 0;
        var recurring = 0;
        foreach (var column in columns)
        {
            var text = head.Text(column);
            string[] below = [.. body.Select(row => row.Text(column))];
            var recurs = below.Contains(text);
            recurring += recurs ? 1 : 0;
            var isNew =
                IsNew(text, below) || IsNew(HeaderDetector.Shape(text), [.. below.Select(HeaderDetector.Shape)]);
            unlike += !recurs && isNew ? 1 : 0;
        }

        return 2 * unlike > columns.Length && unlike > 1 && 4 * recurring <= unlike ? Oddness.Plain
            : unlike > recurring ? Oddness.Some
            : Oddness.None;
    }

    /// <summary>Where few values stand alone, a new one is a surprise.</summary>
    private static bool IsNew(string value, string[] others) =>
        !others.Contains(value) && 10 * others.CountBy(other => other).Count(seen => seen.Value == 1) <= others.Length;

    /// <summary>Whether a number lies outside the others by more than so many times their range.</summary>
    private static bool IsBeyond(double number, IEnumerable<double> others, double ranges) =>
        others.Where(double.IsFinite).Order().ToArray() is [var least, .., var most]
        && least < most
        && Math.Max(number - most, least - number) > ranges * (most - least);

    private static bool IsInOrder(double[] numbers) =>
        numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second)
        || numbers.Zip(numbers.Skip(1)).All(pair => pair.First > pair.Second);
}
