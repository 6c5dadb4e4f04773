using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using ParquetSharp.Arrow;

namespace Understudy.Data.Tests.Formats;

/// <summary>What Arrow and Parquet files say of their values beyond the plain types.</summary>
public class ArrowTypesTests
{
    private static readonly DoubleArray Measures = new DoubleArray.Builder().Append(1.5).Append(2.5).Build();

    [Fact]
    public void Select_PandasIndexInTheMetadata_GivesTheIds()
    {
        var sample = Sample.Fixture("range_index.parquet");

        Assert.Equal(["1", "2", "3", "4"], sample.Ids());
        Assert.DoesNotContain(sample.Source().Select(null, ["1"]).Items, pick => pick.Fields["x"] == "1");
    }

    [Theory]
    [InlineData("'name':'no','start':10,'stop':6,'step':-2", "x|no / 1.5|10 / 2.5|8")]
    [InlineData("'name':null,'start':5,'stop':7,'step':1", "x|__index_level_0__ / 1.5|5 / 2.5|6")]
    [InlineData("'name':null,'start':0,'stop':2,'step':1", "x / 1.5 / 2.5")]
    [InlineData("'name':'no','start':0,'stop':9,'step':1", "x / 1.5 / 2.5")]
    [InlineData("'name':'no','start':'a'", "x / 1.5 / 2.5")]
    public void Read_RangeIndex_IsAColumnIfItFitsTheRowsAndSaysMoreThanTheirNumbers(string range, string expected)
    {
        var pandas = $"{{'index_columns':[{{'kind':'range',{range}}}]}}".Replace('\'', '"');

        Assert.All(Files(Measures, new() { ["pandas"] = pandas }), file => Assert.Equal(expected, file.Table()));
    }

    [Theory]
    [InlineData("time.parquet")]
    [InlineData("time.arrow")]
    public void Load_TimesOfDayAndInfinity_AreShownAsSuchAndNotUsed(string name)
    {
        var sample = Sample.Fixture(name);

        Assert.DoesNotContain("opens", sample.Chosen());
        Assert.Contains("|13:00:00|", sample.Table());
        Assert.DoesNotContain("1969", sample.Table());
    }

    [Fact]
    public void Load_Durations_AreShownInHoursAndNamedGiveSeconds()
    {
        var durations = new DurationArray.Builder(DurationType.Millisecond).Append(95_400_500).Append(-60_000).Build();

        Assert.All(Files(durations), file =>
        {
            Assert.Equal("x / 26:30:00.5 / -00:01:00", file.Table());
            Assert.Equal(
                [95_400.5, -60],
                (file with { RecipeJson = "{'objective':{'type':'log-det','columns':'x'}}" }).Numbers()
            );
        });
    }

    [Theory]
    [InlineData("0101000000000000000000F03F0000000000004940")]
    [InlineData("00000000013FF00000000000004049000000000000")]
    [InlineData("01E9030000000000000000F03F00000000000049400000000000002040")]
    [InlineData("0101000020E6100000000000000000F03F0000000000004940")]
    public void Load_WkbPoints_ArePlaces(string hex)
    {
        var points = new BinaryArray.Builder().Append(Convert.FromHexString(hex).AsSpan()).Build();

        Assert.All(Files(points), file =>
        {
            Assert.Equal(": geo of x", file.Chosen());
            Assert.Equal([50, 1], file.Numbers());
        });
    }

    [Fact]
    public void Select_ListsOfLongIds_TellsThemAllApart() =>
        Assert.Equal(
            18,
            Sample.Fixture("long_ids.parquet", "{'objective':{'type':'coverage','column':'users'}}").Select().Value
        );

    [Fact]
    public void Read_FileWithDeltaDictionaries_GivesEachRowItsValue() =>
        Assert.Equal(
            Enumerable.Range(0, 15_000).Select(row => $"item-number-{row}"),
            Sample.Fixture("deltas.arrow.gz").Ids()
        );

    /// <summary>One column as Arrow and as Parquet.</summary>
    private static Sample[] Files(IArrowArray column, Dictionary<string, string>? metadata = null)
    {
        var schema = new Schema([new("x", column.Data.DataType, nullable: true)], metadata);
        var batch = new RecordBatch(schema, [column], column.Length);
        using var arrow = new MemoryStream();
        using (var writer = new ArrowFileWriter(arrow, schema, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        using var parquet = new MemoryStream();
        using var builder = new ArrowWriterPropertiesBuilder();
        using var properties = builder.StoreSchema().Build();
        using (var writer = new FileWriter(parquet, schema, arrowProperties: properties, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch.Clone());
            writer.Close();
        }

        return [new(arrow.ToArray(), "a.arrow"), new(parquet.ToArray(), "a.parquet")];
    }
}
