using System.Text.RegularExpressions;

namespace Understudy.Data.Tables;

/// <summary>
/// The rows of text that stand one on another above a table's numbers: notes, then the header, then units.
/// </summary>
internal sealed partial class HeaderStack
{
    private const int MostRows = 4;
    private const int BodyRows = 40;

    private readonly List<Record> rows;
    private readonly NumberColumns numbers;
    private readonly int top;

    public HeaderStack(List<Record> rows, int top)
    {
        this.rows = rows;
        this.top = top;
        numbers = new([.. rows.Skip(top + 1).Take(BodyRows)]);
        End = top + 1;
        while (End < Math.Min(rows.Count - 1, top + MostRows) && IsHeading(End))
        {
            End++;
        }
    }

    /// <summary>The index of the first row of data.</summary>
    public int End { get; }

    public IEnumerable<int> Indexes => Enumerable.Range(top, End - top);

    /// <summary>The lowest row above any units.</summary>
    public int Header => Indexes.TakeWhile(index => index == top || HoldsNames(index)).Last();

    [GeneratedRegex(
        @"^[(\[].*[)\]]$|[%°µ$€£²³]|^\w{1,5}/\w{1,5}$|^([kmcnu]?(m[23]?|g|l|s|w|wh|v|j|pa|hz|mol)"
            + "|hpa|[cfkh]|min|sec|hrs?"
            + "|(second|minute|hour|day|week|month|year|meter|metre|gram|degree|unit)s?|yrs?|deg ?[cf]?|lbs?|ft|in|mph"
            + "|pp[mb]|usd|eur|bar|psi|rpm|count|percent|int|integer|float|double|number|numeric)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit();

    /// <summary>
    /// Beside one column of numbers, a word that is no unit is rather a faulty cell. A dash is the unit of a pure
    /// number.
    /// </summary>
    private bool IsHeading(int index) =>
        numbers.AreLackedBy(rows[index])
        && (
            numbers.TextsIn(rows[index]) is [var first, ..]
                ? numbers.Indexes.Length > 1 || Unit().IsMatch(rows[index].Text(first)) || rows[top].Line > 1
                : !rows[index].Bytes.ContainsAnyExcept((byte)'-')
        );

    /// <summary>
    /// Names are all there, all different and not met again below, and no plainer or wordier than the row above them.
    /// </summary>
    private bool HoldsNames(int index)
    {
        var row = rows[index];
        var above = rows[index - 1];
        string[] cells = [.. Enumerable.Range(0, Math.Max(row.Extent, above.Extent)).Select(row.Text)];
        var units = numbers.Indexes.Count(column => Unit().IsMatch(row.Text(column)));
        var losesCapitals = numbers.Indexes.All(column =>
            row.Text(column) is [var first, ..]
            && !char.IsUpper(first)
            && above.Text(column) is [var over, ..]
            && char.IsUpper(over)
        );
        return cells.Distinct().Count() == cells.Length
            && !cells.Contains("")
            && numbers.Indexes.All(column => row.Text(column) is [var start, ..] && char.IsLetter(start))
            && !rows.Skip(End).Any(below => cells.Index().Any(cell => below.Text(cell.Index) == cell.Item))
            && 2 * units < numbers.Indexes.Length
            && !losesCapitals
            && row.Bytes.Count((byte)' ') <= above.Bytes.Count((byte)' ') + cells.Length;
    }
}
