using System.Text.RegularExpressions;

namespace Understudy.Data.Formats;

/// <summary>Refuses texts of other formats, whose first lines would pass for a table, and says what they are.</summary>
internal static partial class ForeignText
{
    public static void Refuse(string sample, ReadContext context)
    {
        if (Markup().IsMatch(sample))
        {
            throw new InvalidInputException(
                "It is an HTML or XML page, not data. "
                    + "To read it as text all the same, set input.format to csv (--format csv)."
            );
        }

        if (context.Input.Skip is null && CloudHeader().Match(sample) is { Success: true } header)
        {
            var skip = header.ValueSpan.Count('\n');
            var end = skip + long.Parse(header.Groups["points"].ValueSpan, provider: null);
            throw new InvalidInputException(
                "It is a point cloud or a mesh (PLY, PCD or OFF). If its points are text, "
                    + $"set input.skip to {skip} (--skip {skip}), input.end to {end} (--end {end}), "
                    + "input.header to false (--header false) and 'columns' to 1..3 (--columns 1..3)."
            );
        }
    }

    [GeneratedRegex(@"\A\s*(?i:<!DOCTYPE|<html|(?-i:<\?xml))")]
    private static partial Regex Markup();

    /// <summary>All lines above the points, with their count.</summary>
    [GeneratedRegex(
        @"\A(ply\r?\n(.*\n){1,99}?element vertex (?<points>[0-9]{1,9})\r?\n(.*\n){1,99}?end_header"
            + @"|(#.*\n)?VERSION .*\n(.*\n){1,20}?POINTS (?<points>[0-9]{1,9})\r?\nDATA .*"
            + @"|[CN]{0,2}OFF\r?\n(#.*\n){0,20}(?<points>[0-9]{1,9}) [0-9]+ [0-9]+) *\r?\n"
    )]
    private static partial Regex CloudHeader();
}
