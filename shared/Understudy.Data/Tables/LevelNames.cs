namespace Understudy.Data.Tables;

/// <summary>Joins the levels of a header into one name a column.</summary>
internal static class LevelNames
{
    /// <summary>A survey's export writes these under a question that has no parts.</summary>
    public static bool IsFiller(string cell) => cell is "Response" or "Open-Ended Response";

    /// <summary>An upper name spans the blanks to its right, up to where a name begins above them.</summary>
    public static string[] Join(IReadOnlyList<Record> levels, int width)
    {
        var names = new string[width];
        var parts = new string?[levels.Count];
        for (var column = 0; column < width; column++)
        {
            string[] cells = [.. levels.Select(level => level.Text(column).Trim())];
            var highest = Array.FindIndex(cells, cell => cell.Length > 0);
            for (var level = Math.Max(0, highest); level < levels.Count; level++)
            {
                parts[level] = level > 0 && IsFiller(cells[level]) ? "" : cells[level];
            }

            names[column] = string.Join(' ', parts.Where(part => !string.IsNullOrEmpty(part)));
        }

        return names;
    }

    /// <summary>How many columns lack a name of their own. The first, a data frame's index, needs none.</summary>
    public static int Clashes(IReadOnlyList<Record> levels, int width) =>
        width - Join(levels, width).Where((name, column) => column == 0 || name.Length > 0).Distinct().Count();
}
