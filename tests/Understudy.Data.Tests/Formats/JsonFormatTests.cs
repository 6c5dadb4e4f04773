using System.Text.Encodings.Web;
using System.Text.Json;

namespace Understudy.Data.Tests.Formats;

public class JsonFormatTests
{
    private static readonly JsonSerializerOptions OneLine = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
    private static readonly JsonSerializerOptions ManyLines = new(OneLine) { WriteIndented = true };

    [Theory]
    [InlineData("[{'n':'a','x':1},{'n':'b','x':2}]", "data.json")]
    [InlineData("[{'n':'a','x':1},{'n':'b','x':2}]", "data.jsonl")]
    [InlineData("[{'n':'a','x':1},{'n':'b','x':2}]", "data")]
    [InlineData("{'n':'a','x':1}\r\n\r\n{'X':'2','n':'\\u0062'}", "data.json")]
    [InlineData("{'n':'a','x':1}\n{'n':'b','x':2}\n", "data")]
    [InlineData("// note\n[ /* ] */ {'n':'a','x':1,},\n{'n':'b', // }\n'x':2},]", "data.json")]
    [InlineData("{'tags':['t'],'data':[{'n':'a','x':1},{'n':'b','x':2}],'count':2}", "data.json")]
    public void Read_AnyForm_GivesTheSameTable(string text, string name) =>
        Assert.Equal("n|x / a|1 / b|2", Sample.Json(text, name).Table());

    [Theory]
    [InlineData("[{'a':{'b':1},'c':null},{'d':true,'e':'} \\' ['}]", "a.b|c|d|e / 1||| / ||true|} \" [")]
    [InlineData("[[1,2],[3,4]]", "1|2 / 1|2 / 3|4")]
    [InlineData("[1,2]\n[3,4]\n", "1|2 / 1|2 / 3|4")]
    [InlineData("['one','two']", "1 / one / two")]
    [InlineData("[{'a':1,'A':2}]", "a|A / 1|2")]
    public void Read_OtherShapes_BecomeColumns(string text, string expected) =>
        Assert.Equal(expected, Sample.Json(text).Table());

    [Fact]
    public void Table_RecordsOnOneLineOrOnMany_AreTheSame()
    {
        var random = new Random(2);
        string Text() => new(random.GetItems<char>("\"\\{}[]/NI é\n", random.Next(12)));
        var records = Enumerable.Range(0, 3000).Select(_ => new { a = Text(), b = new { c = Text() } }).ToList();
        var expected = string.Join(" / ", records.Select(record => $"{record.a}|{record.b.c}").Prepend("a|b.c"));

        Assert.Equal(expected, new Sample(JsonSerializer.Serialize(records, OneLine), "data.json").Table());
        Assert.Equal(expected, new Sample(JsonSerializer.Serialize(records, ManyLines), "data.json").Table());
    }

    [Fact]
    public void Bind_VectorsWithGaps_SkipsThoseRows()
    {
        var sample = Sample.Json(
            "{'v':[1,2]}\n{'v':[NaN,2]}\n{'v':[1,-Infinity]}\n{'v':null}\n{}\n{'v':[]}\n{'v':['3',4e0]}\n",
            "data.jsonl"
        );

        Assert.Equal([1, 2, 3, 4], sample.Numbers());
        Assert.Contains("Skipped 5 rows", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Bind_NumberBesideDecimalCommasInTexts_IsNeverAThousand() =>
        Assert.Equal([1.234, 2.5], Sample.Json("[{'x':1.234},{'x':'2,5'}]").Numbers());

    [Theory]
    [InlineData("[{'x':1},{'x':2}", "cut short")]
    [InlineData("[{'x':1},\n{'x':", "line 2 does not end")]
    [InlineData("[{'x':1},\n{'x':\n2 3}]", "Line 3 is not valid JSON")]
    [InlineData("[{'x':1}]\nmore", "Line 2 goes on")]
    [InlineData("[{'x':1,'x':2}]", "'x' twice")]
    [InlineData("{'x':{'0':1,'1':2}}", "without a list of records")]
    [InlineData("{'a':[{'x':1}],'b':[{'x':2}]}", "second list")]
    [InlineData("[{'v':[1,2]},\n{'v':[1,2,3]}]", "line 2, column 'v'")]
    public void Read_BrokenFile_NamesTheCause(string text, string expected) =>
        Assert.Contains(expected, Sample.Json(text).Refusal().Message);

    [Fact]
    public void Read_OneLongLine_GivesEveryRecord() =>
        Assert.Equal(
            Enumerable.Range(0, 70_000).Select(row => (double)row),
            Sample
                .Json($"[{string.Join(',', Enumerable.Range(0, 70_000).Select(row => $"{{'t':'a\\\\','x':{row}}}"))}]")
                .Numbers()
        );
}
