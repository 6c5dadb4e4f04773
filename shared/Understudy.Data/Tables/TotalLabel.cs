using System.Text;
using Understudy.Data.Numbers;

namespace Understudy.Data.Tables;

/// <summary>Tells a row that calls itself a total.</summary>
internal static class TotalLabel
{
    private static readonly string[] Totals =
    [
        "total",
        "totals",
        "grand total",
        "sum",
        "summe",
        "gesamt",
        "totale",
        "totaal",
    ];
    private static readonly string[] Statistics = ["mean", "average", "median", "std dev", "subtotal"];

    /// <param name="record">Not blank.</param>
    public static bool IsOn(Record record, bool orStatistic)
    {
        var column = 0;
        while (Cell.IsBlank(record[column]))
        {
            column++;
        }

        var label = Cell.Trim(record[column]).TrimEnd((byte)':');
        if (label is not [>= (byte)'A', _, .., >= (byte)'A'] || label.Length > 11)
        {
            return false;
        }

        // A row with other texts is about something that is called Total.
        return (IsAnyOf(label, Totals) || (orStatistic && IsAnyOf(label, Statistics)))
            && HasOnlyNumbersAfter(record, column);
    }

    private static bool HasOnlyNumbersAfter(Record record, int column) =>
        Enumerable
            .Range(column + 1, record.Count - column - 1)
            .All(other => NumberText.IsNumber(record[other]) || NumberText.IsGap(record[other]));

    private static bool IsAnyOf(ReadOnlySpan<byte> label, string[] names)
    {
        foreach (var name in names)
        {
            if (label.Length == name.Length && Ascii.EqualsIgnoreCase(label, name))
            {
                return true;
            }
        }

        return false;
    }
}
