using Understudy.Data.Numbers;

namespace Understudy.Data.Tables;

/// <summary>
/// Rows that head a table together, as the levels of a data frame's columns, merged cells and a survey's questions and
/// their parts do.
/// </summary>
internal sealed class HeaderLevels
{
    private const int MostLevels = 5;
    private const int SampleColumns = 100;

    private readonly Record[] levels;
    private readonly Record[] body;
    private readonly int width;

    /// <summary>The row below a data frame's levels that holds only the names of its index.</summary>
    private readonly Record? indexNames;

    private HeaderLevels(List<Record> rows, int top, int bottom)
    {
        levels = [.. rows[top..(bottom + 1)]];
        width = rows.Skip(top).Max(row => Math.Min(row.Extent, rows[top].Count));
        indexNames = NamesIndex(rows[bottom + 1], TableStart.Below(rows, bottom + 1)) ? rows[bottom + 1] : null;
        Top = top;
        End = bottom + (indexNames is null ? 1 : 2);
        body = TableStart.Below(rows, End - 1);
    }

    public int Top { get; }

    /// <summary>The index of the first row below.</summary>
    public int End { get; }

    /// <summary>Whether the rows bear the marks of a program that writes such headers.</summary>
    public bool IsExport => indexNames is not null || IsSurveyMark(Lowest);

    private Record Lowest => levels[^1];

    /// <summary>A data frame whose index has no name leaves the row for it blank.</summary>
    private bool IsSetOff =>
        !Adjoin(Lowest, body[0]) && indexNames is null && body.Length > 1 && Adjoin(body[0], body[1]);

    private bool LacksKey => Cell.IsBlank(Lowest[0]) && body.All(row => !Cell.IsBlank(row[0]));

    /// <summary>Whether the lowest row has a name where the rows below count from 0, as a plain index does.</summary>
    private bool StandsOverRowNumbers =>
        GapMarks.IsText(Lowest[0]) && body.Index().All(row => row.Item.Text(0) == $"{row.Index}");

    /// <summary>Without an index, the first column too stands under a name that it shares.</summary>
    private bool SharesFirstName => GapMarks.IsText(levels[0][0]) && levels[0].Text(0) == levels[0].Text(1);

    /// <summary>Of the runs of rows that take in <paramref name="head"/>, the one that names most columns.</summary>
    /// <param name="head">The row at which the table seems to start. Those above were taken for titles.</param>
    public static HeaderLevels? Find(List<Record> rows, int head) =>
        head == 0 && StartsPlainly(rows) ? null : Search(rows, head);

    /// <summary>From as few of the upper levels as tell the columns apart.</summary>
    public string[] Names()
    {
        var fewest = Clashes(..);
        var needed = Enumerable.Range(1, levels.Length).First(count => Clashes(..count) <= fewest);
        var names = LevelNames.Join(levels[..needed], width);

        // What stands above a data frame's index are the names of the levels.
        var namesLevels =
            (IsSetOff || StandsOverRowNumbers) && !SharesFirstName && levels.All(level => !Cell.IsBlank(level[0]));
        for (var column = 0; column < (indexNames?.Extent ?? (namesLevels ? 1 : 0)); column++)
        {
            names[column] = indexNames?.Text(column) ?? "";
        }

        return names;
    }

    /// <summary>Distinct names right above a row with numbers. This spares most files the search.</summary>
    private static bool StartsPlainly(List<Record> rows) =>
        rows is [var first, var second, var third, ..]
        && HasNumbers(second)
        && !Cell.IsBlank(second[0])
        && !HoldsImportIds(third)
        && LevelNames.Clashes([first], first.Count) == 0;

    private static HeaderLevels? Search(List<Record> rows, int head)
    {
        bool IsBlock(int top, int bottom) =>
            Enumerable
                .Range(top, bottom - top)
                .All(index => rows[index].Count == rows[index + 1].Count && Adjoin(rows[index], rows[index + 1]));

        var candidates =
            from top in Enumerable.Range(0, head + 1).Reverse().Take(MostLevels)
            from bottom in Enumerable.Range(top + 1, MostLevels - 1).Reverse()
            where bottom >= head && bottom < rows.Count - 1 && rows[top].Count > 1 && IsBlock(top, bottom)
            select new HeaderLevels(rows, top, bottom);
        return candidates
            .Where(found => found.IsHeader() && (found.Top == head || found.NeedsTop()))
            .MinBy(found => (found.Clashes(..), found.Top));
    }

    private static bool Adjoin(Record upper, Record lower) => lower.Line == upper.Line + upper.LineBreaks + 1;

    private static IEnumerable<int> ColumnsOf(Record row) => Enumerable.Range(0, Math.Min(row.Count, SampleColumns));

    private static double[] NumbersOf(Record row) =>
        [.. ColumnsOf(row).Select(column => NumberText.ValueOf(row[column])).Where(double.IsFinite)];

    private static bool HasNumbers(Record row) => ColumnsOf(row).Any(column => NumberText.IsNumber(row[column]));

    /// <summary>Qualtrics ends its header with ids for importing, and SurveyMonkey with a row of fillers.</summary>
    private static bool IsSurveyMark(Record row) =>
        HoldsImportIds(row)
        || (Cell.IsBlank(row[0]) && ColumnsOf(row).Any(column => LevelNames.IsFiller(row.Text(column))));

    private static bool HoldsImportIds(Record row) =>
        row[0] is [(byte)'{', _, .. var key] && key.StartsWith("ImportId"u8);

    /// <summary>Such as 2019, 2020, 2019, 2020.</summary>
    private static bool RepeatsASeries(Record row)
    {
        var numbers = NumbersOf(row);
        var period = numbers.Distinct().Count();
        return period > 1
            && numbers.Length >= 2 * period
            && numbers.Take(period).SequenceEqual(numbers.Take(period).Order())
            && numbers.AsSpan(period).SequenceEqual(numbers.AsSpan(..^period));
    }

    private int Clashes(Range some) => LevelNames.Clashes(levels[some], width);

    private bool IsHeader() =>
        (SharesFirstName || levels.All(level => !NumberText.IsNumber(level[0])))
        && EndsInALevel()
        && Enumerable.Range(1, levels.Length - 2).All(MayBeMiddleLevel);

    /// <summary>Texts over numbers that add nothing to the names are units, unless an index is named below.</summary>
    private bool EndsInALevel() =>
        IsSurveyMark(Lowest) ? !body.Any(IsSurveyMark)
        : StandsOverNumbers(Lowest) ? indexNames is not null || LowestTellsApart()
        : HasNumbers(Lowest) ? EndsInNumberedLevel()
        : LacksKey && (LowestTellsApart() || AnswersNothing());

    private bool LowestTellsApart() => Clashes(..) < Clashes(..^1);

    private bool StandsOverNumbers(Record row) =>
        new NumberColumns(body) is var numbers && numbers.AreLackedBy(row) && numbers.TextsIn(row).Length > 1;

    /// <summary>A row of data would have told the columns apart.</summary>
    private bool MayBeMiddleLevel(int level) =>
        StandsOverNumbers(levels[level]) || Clashes(..(level + 1)) > 0 || HoldsImportIds(Lowest);

    /// <summary>The same word under several questions, which no one gave as an answer.</summary>
    private bool AnswersNothing() =>
        new NumberColumns(body).TextsIn(Lowest).Length == 0
        && ColumnsOf(Lowest).Where(column => GapMarks.IsText(Lowest[column])).CountBy(Lowest.Text).Any(IsOnlyHere)
        && OddFirstRow.Of(Lowest, body) == Oddness.Plain;

    private bool IsOnlyHere(KeyValuePair<string, int> word) =>
        word.Value > 1 && !body.Any(row => ColumnsOf(row).Any(column => row.Text(column) == word.Key));

    /// <summary>Numbers look like data, so they must complete names that many columns share, and stand out.</summary>
    private bool EndsInNumberedLevel() =>
        (
            indexNames is not null
            || ((IsSetOff || LacksKey || StandsOverRowNumbers) && HoldsLabels(Lowest))
            || (RepeatsASeries(Lowest) && !body.Any(RepeatsASeries))
            || HeaderDetector.Judge(Lowest, body) >= HeaderVerdict.Numbered
        )
        && 3 * Clashes(..1) >= width - 1
        && LowestTellsApart()
        && Clashes(..) == 0
        && (!HasNumbers(levels[0]) || StandsInRuns(levels[0]));

    /// <summary>Whole numbers that come again in the row, or that stand over fractions.</summary>
    private bool HoldsLabels(Record row) =>
        NumbersOf(row) is var numbers
        && numbers.All(double.IsInteger)
        && (numbers.Distinct().Count() < numbers.Length || !body.SelectMany(NumbersOf).All(double.IsInteger));

    private bool StandsInRuns(Record row)
    {
        string[] cells = [.. Enumerable.Range(0, width).Select(row.Text).Where(cell => cell.Length > 0)];
        return cells.Where((cell, place) => place == 0 || cell != cells[place - 1]).Count() == cells.Distinct().Count();
    }

    /// <summary>Whether a row that was taken for a title is more than one.</summary>
    private bool NeedsTop() =>
        (levels[0].Filled > 1 || Cell.IsBlank(levels[0][0]))
        && ((IsExport && levels.Length == 2) || Clashes(..) < Clashes(1..));

    /// <summary>Rows of data with nothing but a name, and the headings of sections, look much the same.</summary>
    private bool NamesIndex(Record row, Record[] below)
    {
        var count = row.Extent;
        bool MayBeName(int column) =>
            GapMarks.IsText(row[column]) && !HeaderDetector.IsLikeItsColumn(row, below, column);

        bool LevelsHaveNames() =>
            !Cell.IsBlank(Lowest[0]) && (Clashes(..1) > 0 || HeaderDetector.IsUnlikeItsColumn(row, below, 0));

        return count < width
            && below.Length > 0
            && below.All(other => other.Extent > count)
            && Enumerable.Range(0, count).All(MayBeName)
            && levels.All(level => Enumerable.Range(0, count).Count(column => !Cell.IsBlank(level[column])) <= 1)
            && levels.Any(level => !Cell.IsBlank(level[count]))
            && (Cell.IsBlank(levels[0][0]) || LevelsHaveNames());
    }
}
