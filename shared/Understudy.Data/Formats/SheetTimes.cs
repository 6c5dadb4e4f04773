using System.Text.RegularExpressions;

namespace Understudy.Data.Formats;

/// <summary>A workbook keeps a time without a date as a moment shortly after the start of its calendar.</summary>
internal static partial class SheetTimes
{
    /// <summary>Null if the cell is a date.</summary>
    /// <param name="format">The cell's number format.</param>
    public static TimeSpan? Elapsed(DateTime moment, string? format) =>
        moment switch
        {
            { Year: 1899 } => moment.TimeOfDay,
            { Year: not (1900 or 1904) } => null,
            _ when !ShowsOnlyTime(format) => null,
            { Year: 1904 } => moment - new DateTime(1904, 1, 1),

            // That calendar has a 29 February 1900.
            { Month: > 2 } => moment - new DateTime(1899, 12, 30),
            _ => moment - new DateTime(1899, 12, 31),
        };

    private static bool ShowsOnlyTime(string? format)
    {
        var codes = Literal().Replace(format ?? "", "");
        return codes.Any("hHsS".Contains) && !codes.Any("yYdD".Contains);
    }

    [GeneratedRegex("""\[[^\]]*\]|"[^"]*"|\\.""")]
    private static partial Regex Literal();
}
