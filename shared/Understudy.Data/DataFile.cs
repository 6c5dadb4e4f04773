using Understudy.Data.Formats;
using Understudy.Data.Numbers;
using Understudy.Primitives;

namespace Understudy.Data;

/// <summary>A file of any format, read once from start to end in blocks of raw rows.</summary>
internal sealed class DataFile : IDisposable
{
    private readonly IEnumerator<RowBatch> batches;
    private readonly DecimalMark[] marks;
    private readonly long rowsBefore;

    private DataFile(IEnumerator<RowBatch> batches, RowBatch first, ReadContext context, long rowsBefore)
    {
        this.batches = batches;
        this.rowsBefore = rowsBefore;
        Report = context.Report;
        if (context.IsLenient && HalfSquare.Completed(first) is { } square)
        {
            first = square;
            Report.Warn(HalfSquare.Warning);
        }

        var isOpen = context.Recipe is { Objective: null, Input: { Format: null, Id: null } };
        if (isOpen && Report.Format == "csv" && LinkLines.AreIn(first, Report.Header == true))
        {
            Report.Warn(LinkLines.Warning);
        }

        marks = DecimalMarks.Of(first, context.Input.Decimal, Report.Separator);
        First = ToBlock(first);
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
    ) => TryOpen(stream, new(recipe, new(name), laterBlockBytes), rowsBefore: 0) ?? throw NoRows(name);

    /// <summary>Null if the file has no rows.</summary>
    /// <param name="rowsBefore">The number that its first row gets.</param>
    public static DataFile? TryOpen(Stream stream, ReadContext context, long rowsBefore)
    {
        // A reader that has ended, or failed, has let go of all that it held.
        var batches = FormatReader.Read(stream, context).GetEnumerator();
        return Next(batches, context.Report) is { } first ? new(batches, first, context, rowsBefore) : null;
    }

    public static InvalidInputException NoRows(string name) => new($"{name} has no data rows.");

    /// <summary>All blocks, starting with <see cref="First"/>. They can be gone through once.</summary>
    public IEnumerable<RawBlock> Blocks()
    {
        yield return First;
        while (Next(batches, Report) is { } batch)
        {
            yield return ToBlock(batch);
        }
    }

    public void Dispose() => batches.Dispose();

    private static RowBatch? Next(IEnumerator<RowBatch> batches, FileReport report)
    {
        try
        {
            return batches.MoveNext() ? batches.Current : null;
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"{report.Name}: {error.Message}",
                $"{report.Name}: {error.WithoutData}",
                error.InnerException
            );
        }
    }

    private RawBlock ToBlock(RowBatch batch)
    {
        var numbers = new long[batch.Lines.Length];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = rowsBefore + Report.Rows + row;
        }

        Report.Rows += numbers.Length;
        Report.Columns = batch.Columns;
        return new(
            new(
                Report.Name,
                FormatReader.IsText(Report.Format) && batch.Cells is not SparseCells ? "line" : "row",
                marks
            ),
            batch,
            numbers
        );
    }
}
