using System.Text.RegularExpressions;
using Understudy.Data.Binding;

namespace Understudy.Data.Choosing;

/// <summary>Tells sentences, categories, labels and dates apart, and finds numbers that could not be read.</summary>
internal static partial class TextRoles
{
    public const int MostCategories = 64;

    private const double WordsOfPhrase = 3;

    /// <summary>Sentences are categories only as the few set answers of a questionnaire.</summary>
    private const int MostSetAnswers = 8;

    /// <summary>The start of a cell shows its shape.</summary>
    private const int LongestShape = 300;

    public static Role Of(ColumnProfile column)
    {
        var count = column.Texts.Length;
        var isWordy = column.Words >= (ColumnWords.IsText(column.Name) ? WordsOfPhrase : Wording.OfSentence);
        var repeats = isWordy
            ? column.Distinct <= MostSetAnswers && 4 * column.Distinct <= count
            : column.Distinct <= MostCategories && 2 * column.Distinct <= count;
        var mostlyNumbers = 2 * column.Numbers.Count >= count && column.Distinct > MostSetAnswers;
        return column.Distinct == 1 && count > 1 ? Role.Constant
            : Mostly(column, Date()) ? Role.Date
            : Mostly(column, Series()) || 2 * column.Vectors.Count >= count ? Role.UnreadVectors
            : ListsSentences(column) ? Role.Prose
            : HoldsLists(column) || SeparatorOf(column) is not null ? Role.Labels
            : mostlyNumbers ? Role.UnreadNumbers
            : repeats ? Role.Category
            : Mostly(column, Amount(), besides: column.Numbers.Count) ? Role.UnreadNumbers
            : ColumnWords.IsCoordinate(column.Name) && Mostly(column, Degrees()) ? Role.UnreadNumbers
            : isWordy ? Role.Prose
            : Role.Text;
    }

    /// <summary>Whether its cells are lists of sentences, and not of long names that come again.</summary>
    public static bool ListsSentences(ColumnProfile column) =>
        HoldsLists(column)
        && column.Texts.SelectMany(Wording.LongItemsIn).ToList() is var items
        && 2 * items.Count >= column.Texts.Length
        && 3 * items.Distinct().Count() > items.Count;

    public static bool HoldsPhrases(ColumnProfile column) => column.Words >= WordsOfPhrase;

    /// <summary>
    /// The bar or semicolon between a cell's labels, if many cells have one and the labels come again.
    /// </summary>
    public static string? SeparatorOf(ColumnProfile column) =>
        Array.Find(["|", ";"], separator => IsSplitBy(column, separator));

    /// <summary>Of a column of labels: whether many cells have several, which come again.</summary>
    public static bool IsRichInLabels(ColumnProfile column) =>
        SeparatorOf(column) is not null || IsSplitBy(column, ",");

    private static bool HoldsLists(ColumnProfile column) => Mostly(column, List());

    private static bool IsSplitBy(ColumnProfile column, string separator) =>
        4 * column.Texts.Count(text => text.Contains(separator)) > column.Texts.Length
        && column.Texts.SelectMany(text => text.Split(separator, StringSplitOptions.TrimEntries)).ToList() is var labels
        && 2 * labels.Distinct().Count() <= labels.Count;

    /// <param name="besides">How many other cells count too.</param>
    private static bool Mostly(ColumnProfile column, Regex shape, int besides = 0) =>
        5 * (besides + column.Texts.Count(text => shape.IsMatch(text.AsSpan(0, Math.Min(text.Length, LongestShape)))))
        > 4 * column.Texts.Length;

    [GeneratedRegex(
        @"^(\d{4}-\d\d(-\d\d)?|\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d(:\d\d)?"
            + @"|\d{1,2}[- ]\p{L}{3,9}[- ]\d{2,4}|\p{L}{3,9} \d{1,2},? \d{4})($|[T ]\d| [AP]M)"
    )]
    private static partial Regex Date();

    /// <summary>Three fractions or more in a row, as in a vector that lacks its brackets or was cut short.</summary>
    [GeneratedRegex(@"^[^\d]{0,10}(-?\d+\.\d+(e[-+]?\d+)?[,; \r\n]+){2}-?\d+\.\d")]
    private static partial Regex Series();

    [GeneratedRegex("""^\[\s*["'{\]]""")]
    private static partial Regex List();

    /// <summary>Such as 40°42'N and 74.01 W.</summary>
    [GeneratedRegex(@"^[-NSEW]? ?\d[\d.,]* ?[°NSEW]")]
    private static partial Regex Degrees();

    /// <summary>Such as $1,200, 45% and 3.5 kg.</summary>
    [GeneratedRegex(
        @"^(-?(\p{Lu}{0,2}\p{Sc}|[<>~])\s?-?\d[\d., ]*\p{L}?|-?\d[\d.,]*(\s?[%\p{Sc}]|\s\p{L}[\p{L}/²]{0,4}))$"
    )]
    private static partial Regex Amount();
}
