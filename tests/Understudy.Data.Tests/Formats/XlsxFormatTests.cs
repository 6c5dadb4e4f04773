using System.IO.Compression;
using ClosedXML.Excel;

namespace Understudy.Data.Tests.Formats;

public class XlsxFormatTests
{
    [Fact]
    public void Read_Workbook_GivesTheStoredValuesOfItsTable()
    {
        var sample = Workbook();

        Assert.Equal("zip|day|x / 00501|2024-01-31|1.234 / 10001|2024-02-01 08:30:00|2.5", sample.Table());
        Assert.Contains("only 'Data' was read", sample.Warnings[0]);
        Assert.Equal([1.234, 2.5], sample.Numbers());
    }

    [Fact]
    public void Read_NamedSheet_IsReadOrTheNearestIsNamed()
    {
        Assert.Equal("1 / Made for a test.", (Workbook() with { RecipeJson = "{'input':{'sheet':'about'}}" }).Table());
        Assert.Contains(
            "Did you mean 'Data'",
            (Workbook() with { RecipeJson = "{'input':{'sheet':'Dta'}}" }).Refusal().Message
        );
    }

    [Theory]
    [InlineData("xl/workbook.xml", 300, "over 100 times its own size")]
    [InlineData("data.csv", 1, "no Excel workbook")]
    public void Read_OtherZip_IsRefused(string entry, int mebibytes, string expected)
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            using var content = zip.CreateEntry(entry).Open();
            var zeros = new byte[1 << 20];
            Enumerable.Range(0, mebibytes).ToList().ForEach(_ => content.Write(zeros));
        }

        Assert.Contains(expected, new Sample(file.ToArray(), "a.xlsx").Refusal().Message);
    }

    [Theory]
    [InlineData(false, "h:mm", 0.5, "12:00:00")]
    [InlineData(false, "h:mm", 1.25, "30:00:00")]
    [InlineData(false, "[h]:mm:ss", 1.25, "30:00:00")]
    [InlineData(false, "yyyy-mm-dd h:mm", 1.25, "1900-01-01 06:00:00")]
    [InlineData(true, "h:mm", 0.5, "12:00:00")]
    [InlineData(true, "h:mm:ss AM/PM", 1.25, "30:00:00")]
    [InlineData(true, "[h]:mm", 100.5, "2412:00:00")]
    public void Read_Time_KeepsItsHours(bool from1904, string format, double days, string expected)
    {
        using var workbook = new XLWorkbook { Use1904DateSystem = from1904 };
        var sheet = workbook.AddWorksheet();
        sheet.Cell("A1").InsertData(new object[][] { ["t", "x"], [days, 1] });
        sheet.Cell("A2").Style.NumberFormat.Format = format;
        using var file = new MemoryStream();
        workbook.SaveAs(file);

        Assert.Equal($"t|x / {expected}|1", new Sample(file.ToArray(), "a.xlsx").Table());
    }

    internal static Sample Workbook()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("About").Cell("A1").Value = "Made for a test.";
        var sheet = workbook.AddWorksheet("Data");
        sheet.Cell("A1").Value = "Readings";
        sheet
            .Cell("A3")
            .InsertData(
                new object[][]
                {
                    ["zip", "day", "x"],
                    [501, new DateTime(2024, 1, 31), 1.234],
                    [10001, new DateTime(2024, 2, 1, 8, 30, 0), 2.5],
                }
            );
        sheet.Range("A4:A5").Style.NumberFormat.Format = "00000";
        sheet.Range("C4:C5").Style.NumberFormat.Format = "0.0";
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return new(file.ToArray(), "a.xlsx");
    }
}
