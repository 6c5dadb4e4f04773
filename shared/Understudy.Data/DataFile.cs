using Understudy.Data.Formats;
using Understudy.Data.Numbers;

namespace Understudy.Data;

/// <summary>A file of any format, read once from start to end in blocks of raw rows.</summary>
internal sealed class DataFile : IDisposable
{
    private readonly IEnumerator<RowBatch> batches;
    private readonly DecimalMark[] marks;

    private DataFile(Stream stream, FileReport report, Recipe recipe, int laterBlockBytes)
    {
        Report = report;
        batches = FormatReader.Read(stream, new(recipe, report, laterBlockBytes)).GetEnumerator();
        try
        {
            var first = NextBatch() ?? throw new InvalidInputException($"{report.Name} has no data rows.");
            marks = DecimalMarks.Of(first, recipe.Input.Decimal, report.Separator);
            First = ToBlock(first);
        }
        catch
        {
            batches.Dispose();
            throw;
        }
    }

    public FileReport Report { get; }

    /// <summary>
    /// The sample that choices are made from. It is never empty, and the same whatever the size of later blocks.
    /// </summary>
    public RawBlock First { get; }

    /// <summary>Reads the first block. The stream need not be seekable, and is left open.</summary>
    public static DataFile Open(
        Stream stream,
        string name,
        Recipe recipe,
        int laterBlockBytes = ReadLimits.BlockBytes
    ) => new(stream, new(name), recipe, laterBlockBytes);

    /// <summary>All blocks, starting with <see cref="First"/>. They can be gone through once.</summary>
    public IEnumerable<RawBlock> Blocks()
    {
        yield return First;
        while (NextBatch() is { } batch)
        {
            yield return ToBlock(batch);
        }
    }

    public void Dispose() => batches.Dispose();

    private RowBatch? NextBatch()
    {
        try
        {
            return batches.MoveNext() ? batches.Current : null;
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"{Report.Name}: {error.Message}",
                $"{Report.Name}: {error.WithoutData}",
                error.InnerException
            );
        }
    }

    private RawBlock ToBlock(RowBatch batch)
    {
        var numbers = new long[batch.Lines.Length];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Report.Rows + row;
        }

        Report.Rows += numbers.Length;
        Report.Columns = batch.Columns;
        return new(
            new(Report.Name, Report.Format is "parquet" or "npy" or "xlsx" ? "row" : "line", marks),
            batch,
            numbers
        );
    }
}
