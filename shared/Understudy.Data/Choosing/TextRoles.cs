using System.Text.RegularExpressions;
using Understudy.Data.Binding;

namespace Understudy.Data.Choosing;

/// <summary>Tells sentences, categories, labels and dates apart, and finds numbers that could not be read.</summary>
internal static partial class TextRoles
{
    public const int MostCategories = 64;

    private const double WordsOfPhrase = 3;
    private const int MostLabels = 2000;
    private const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries;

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
            : column.HoldsClockTimes || Mostly(column, Date()) ? Role.Date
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
    /// The bar or semicolon between a cell's labels, if many cells have one and the labels come again. Between labels
    /// that are no words, it may also be a comma or a space.
    /// </summary>
    public static string? SeparatorOf(ColumnProfile column) =>
        Array.Find(["|", ";"], separator => IsSplitBy(column, separator)) ?? SeparatorOfCompounds(column);

    /// <summary>What stands between labels such as <c>lib/cart.rb:12</c>, which are several words each.</summary>
    public static string? SeparatorOfCompounds(ColumnProfile column) =>
        Array.Find(
            ["|", ";", ",", " "],
            separator =>
                IsSplitBy(column, separator)
                && LabelsOf(column, separator).Take(MostLabels).ToList() is var labels
                && 2 * labels.Count(label => label.Length <= LongestShape && Compound().IsMatch(label)) > labels.Count
        );

    /// <summary>Whether cells list several labels, which also stand in other places of other cells.</summary>
    public static bool ListsLabels(ColumnProfile column) =>
        (HoldsLists(column) && column.Texts.Any(text => text.Contains(',')))
        || "|;,/".Any(separator => ChangePlaces([.. column.Texts.Select(text => text.Split(separator, Trimmed))]));

    /// <summary>Of a column of labels: whether many cells have several, which come again.</summary>
    public static bool IsRichInLabels(ColumnProfile column) =>
        SeparatorOf(column) is not null || IsSplitBy(column, ",");

    public static bool HoldsLists(ColumnProfile column) => Mostly(column, List());

    private static bool IsSplitBy(ColumnProfile column, string separator) =>
        4 * column.Texts.Count(text => text.Contains(separator)) > column.Texts.Length
        && LabelsOf(column, separator).ToList() is var labels
        && 2 * labels.Distinct().Count() <= labels.Count;

    private static IEnumerable<string> LabelsOf(ColumnProfile column, string separator) =>
        column.Texts.SelectMany(text => text.Split(separator, Trimmed));

    /// <summary>The parts of "Paris, France" keep their places.</summary>
    private static bool ChangePlaces(string[][] cells)
    {
        var firsts = cells.Select(labels => labels[0]).Where(label => label.Any(char.IsLetter)).ToHashSet();
        return 10 * cells.Count(labels => labels.Skip(1).Any(firsts.Contains)) > cells.Length;
    }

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

    /// <summary>Letters and digits that are joined by a sign, with no space among them.</summary>
    [GeneratedRegex(@"^(?=\S*\p{L})(?=\S*[\p{L}\d][-/\\:._#@]+[\p{L}\d])\S+$")]
    private static partial Regex Compound();

    /// <summary>Such as 40°42'N and 74.01 W.</summary>
    [GeneratedRegex(@"^[-NSEW]? ?\d[\d.,]* ?[°NSEW]")]
    private static partial Regex Degrees();

    /// <summary>Such as $1,200, 45% and 3.5 kg.</summary>
    [GeneratedRegex(
        @"^(-?(\p{Lu}{0,2}\p{Sc}|[<>~])\s?-?\d[\d., ]*\p{L}?|-?\d[\d.,]*(\s?[%\p{Sc}]|\s\p{L}[\p{L}/²]{0,4}))$"
    )]
    private static partial Regex Amount();
}
