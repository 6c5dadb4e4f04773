namespace Understudy.Data;

/// <summary>How a file was read. The readers fill it in as they go; it never quotes a cell.</summary>
internal sealed class FileReport(string name)
{
    private const int MostWarnings = 20;
    private const string MoreWarnings =
        "Further warnings are not shown, and may tell of rows that were left out. Inspect the files one at a time.";

    private readonly List<string> warnings = [];

    public string Name => name;

    public string Format { get; set; } = "";

    public bool Gzipped { get; set; }

    public string? Encoding { get; set; }

    public char? Separator { get; set; }

    public string? Sheet { get; set; }

    public bool? Header { get; set; }

    public string[] Columns { get; set; } = [];

    /// <summary>Every data row so far, usable or not.</summary>
    public long Rows { get; set; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>These warnings, and those that came up when the rows were bound.</summary>
    public string[] AllWarnings(RowBinder? binder, long repeatedIds) =>
        [
            .. warnings,
            .. binder?.Warnings ?? [],
            .. repeatedIds > 0 ? [RepeatedIds.Warning(repeatedIds)] : Array.Empty<string>(),
        ];

    /// <summary>Takes in what is known so far of one of the parts that this report is about.</summary>
    public void Include(FileReport part, bool namesIt)
    {
        if (Columns.Length == 0 || !namesIt)
        {
            Format = part.Format;
            Gzipped = part.Gzipped;
            Encoding = part.Encoding;
            Separator = part.Separator;
            Sheet = part.Sheet;
            Header = part.Header;
        }

        Columns = namesIt ? [.. Columns.Union(part.Columns)] : part.Columns;
        part.warnings.ForEach(warning => Warn(namesIt ? $"{part.Name}: {warning}" : warning));
    }

    public void Warn(string warning)
    {
        if (warnings.Count <= MostWarnings && !warnings.Contains(warning))
        {
            warnings.Add(warnings.Count < MostWarnings ? warning : MoreWarnings);
        }
    }
}
