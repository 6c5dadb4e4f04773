using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Understudy.Data.Numbers;
using Understudy.Data.Streams;
using Understudy.Data.Tables;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>One sheet of an Excel workbook, with the values that it stores, however few digits it shows.</summary>
internal static class XlsxFormat
{
    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context) =>
        TableReader.Read(Records(stream, context), context);

    private static IEnumerable<Record> Records(Stream stream, ReadContext context)
    {
        // The library asks for Windows-1252 by name, whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var spool = Peeking.SpoolUnlessSeekable(stream);
        using var file = new ForeignReader(spool ?? stream, "Excel");
        using var sheet = file.Call(() => OpenSheet(file, context));
        var record = new Record();
        var row = 0L;
        while (file.Call(() => sheet.Read() && Fill(record, sheet, ++row)))
        {
            yield return record;
        }
    }

    private static IExcelDataReader OpenSheet(Stream file, ReadContext context)
    {
        CheckZip(file);
        var workbook = ExcelReaderFactory.CreateReader(file, new() { LeaveOpen = true });
        var sheets = new List<(string Name, bool IsShown, int Rows, int Columns)>();
        do
        {
            sheets.Add((workbook.Name, workbook.VisibleState == "visible", workbook.RowCount, workbook.FieldCount));
        } while (workbook.NextResult());

        var index = context.Input.Sheet is { } wanted
            ? sheets.FindIndex(sheet => Hashing.Fold(sheet.Name) == Hashing.Fold(wanted))
            : Choose(sheets, context.Report);
        context.Report.Sheet =
            index >= 0
                ? sheets[index].Name
                : throw new InvalidInputException(
                    Names.Unknown("sheet", context.Input.Sheet!, sheets.ConvertAll(sheet => sheet.Name))
                );
        workbook.Reset();
        for (var passed = 0; passed < index; passed++)
        {
            workbook.NextResult();
        }

        // One stray cell in a far corner makes every cell up to it a cell to go through.
        return (long)workbook.RowCount * workbook.FieldCount <= ReadLimits.SheetCells
            ? workbook
            : throw new InvalidInputException($"Its sheet spans more than the limit of {ReadLimits.SheetCells} cells.");
    }

    /// <summary>
    /// The first sheet that is shown and is no mere cover: one of a column or two, and far smaller than another.
    /// </summary>
    private static int Choose(List<(string Name, bool IsShown, int Rows, int Columns)> sheets, FileReport report)
    {
        var filled = sheets.FindAll(sheet => sheet is { IsShown: true, Rows: > 0, Columns: > 0 });
        if (filled.Count == 0)
        {
            return 0;
        }

        var most = filled.Max(sheet => (long)sheet.Rows * sheet.Columns);
        var chosen = filled.Find(sheet => sheet.Columns > 2 || 4L * sheet.Rows * sheet.Columns > most);
        if (filled.Count > 1)
        {
            var names = Names.List(filled.ConvertAll(sheet => sheet.Name));
            report.Warn(
                $"Of the sheets {names}, only {Names.Quote(chosen.Name)} was read. "
                    + "Set input.sheet (--sheet) for another."
            );
        }

        return sheets.IndexOf(chosen);
    }

    /// <summary>
    /// An entry never unzips to more than the size that it declares, so that size can be held to the limits.
    /// </summary>
    private static void CheckZip(Stream file)
    {
        if (file.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            if (!zip.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InvalidInputException(
                    "It is a zip archive, but no Excel workbook. Unzip it, or save it as .xlsx."
                );
            }

            ReadLimits.CheckUnzipped(file.Length, zip.Entries.Sum(entry => entry.Length));
            ReadLimits.CheckPart(
                "Its texts take",
                zip.Entries.Where(entry => !entry.FullName.Contains("worksheets/")).Sum(entry => entry.Length)
            );
        }

        file.Position = 0;
    }

    private static bool Fill(Record record, IExcelDataReader sheet, long row)
    {
        ReadLimits.CheckColumns(sheet.FieldCount);
        record.Start(row);
        for (var column = 0; column < sheet.FieldCount; column++)
        {
            switch (sheet.GetValue(column))
            {
                // A postal code is a number shown with leading zeros.
                case double number
                    when sheet.GetNumberFormatString(column) is ['0', '0', ..] format
                        && double.IsInteger(number)
                        && format.All(digit => digit == '0'):
                    record.Add(number.ToString(format, CultureInfo.InvariantCulture));
                    break;
                case double number when double.IsInteger(number) && Math.Abs(number) < long.MaxValue:
                    record.AddNumber((long)number);
                    break;
                case double number:
                    record.AddNumber(number);
                    break;
                case int number:
                    record.AddNumber(number);
                    break;
                case TimeSpan duration:
                    record.Add(ClockText.CellOf(duration));
                    break;
                case DateTime time when SheetTimes.Elapsed(time, sheet.GetNumberFormatString(column)) is { } elapsed:
                    record.Add(ClockText.CellOf(elapsed));
                    break;
                case var other:
                    record.Add(Cell.TextOf(other).AsSpan().Trim(' '));
                    break;
            }
        }

        return true;
    }
}
