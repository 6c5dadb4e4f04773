using Understudy.Primitives;

namespace Understudy.Data;

/// <summary>Counts the rows that were left out for a gap, each under the first column that has one.</summary>
internal sealed class SkippedRows
{
    private const int MostListed = 5;
    private readonly Dictionary<string, long> byColumn = [];
    private readonly List<long> firstLines = [];
    private string unit = "line";
    private string? firstFile;

    /// <summary>Whether rows came from more than one file, so that a line needs its file's name.</summary>
    public bool NamesFile { get; set; }

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, long> ByColumn => byColumn;

    public IReadOnlyList<long> FirstLines => firstLines;

    public string? Warning
    {
        get
        {
            var columns = byColumn
                .OrderByDescending(column => column.Value)
                .Take(MostListed)
                .Select(column => $"{column.Value} in {Names.Quote(column.Key)}");
            var where = string.Join(", ", columns) + (byColumn.Count > MostListed ? ", …" : "");
            var file = NamesFile ? $" of {firstFile}" : "";
            var lines = string.Join(", ", firstLines) + file + (Count > firstLines.Count ? ", …" : ".");
            var plural = Count == 1 ? "" : "s";
            return Count == 0
                ? null
                : $"Skipped {Count} row{plural} with an empty, NA or non-finite value ({where}): "
                    + $"{unit}{plural} {lines}";
        }
    }

    public void Add(RawBlock block, int row, int column)
    {
        Count++;
        unit = block.File.Unit;
        byColumn[block.Columns[column]] = byColumn.GetValueOrDefault(block.Columns[column]) + 1;
        firstFile ??= block.File.Name;
        if (firstLines.Count < MostListed && block.File.Name == firstFile)
        {
            firstLines.Add(block.Line(row));
        }
    }
}
