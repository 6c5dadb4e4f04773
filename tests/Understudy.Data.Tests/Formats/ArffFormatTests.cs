using Understudy.Data.Tests.Tables;

namespace Understudy.Data.Tests.Formats;

public class ArffFormatTests
{
    public const string Plants = """
        % Made up, for a test
        @RELATION plants

        @attribute 'leaf size' REAL
        @ATTRIBUTE	age	numeric
        @attribute kind{'wild rose', fern}
        @data
        1.5, 2, fern
        % between the rows
        ?,3,'it\'s, a fern' % after one
        {0 4.5}
        {1 7, 2 fern}, {2}
        2,5,"fern",{3}
        """;

    private const string Start = "@relation r\n@attribute a real\n@attribute b real\n";

    [Theory]
    [InlineData("plants.arff")]
    [InlineData("plants.txt")]
    public void Read_FullAndSparseRows_GiveTheDeclaredColumns(string name) =>
        Assert.Equal(
            "leaf size|age|kind / 1.5|2|fern / |3|it's, a fern / 4.5|0|wild rose / 0|7|fern / 2|5|fern",
            new Sample(Plants, name).SteadyTable()
        );

    [Theory]
    [InlineData(Start, "@data")]
    [InlineData(Start + "@attribute bag relational\n@data\n", "Line 4 does not declare")]
    [InlineData(Start + "@data\n1,2\n3\n", "Line 6 has 1 values")]
    [InlineData(Start + "@data\n{2 1}\n", "Line 5 needs pairs")]
    public void Load_Fault_IsRefusedWithItsLine(string text, string message) =>
        Assert.Contains(message, new Sample(text, "r.arff").Refusal().Message);

    [Theory]
    [InlineData("% {0}\n@relation r\n", "r.arff")]
    [InlineData("@relation r\n% {0}\n", "r.txt")]
    public void Read_HeadLongerThanTheSample_IsStillArff(string top, string name) =>
        Assert.Equal(
            "a / 1",
            new Sample(top.Replace("{0}", new string('x', 100_000)) + "@attribute a real\n@data\n1\n", name).Table()
        );

    [Fact]
    public void Read_SkippedDeclarations_LeaveAPlainTable() =>
        Assert.Equal(
            "1|2 / 1|2 / 3|4",
            new Sample(Start + "@data\n1,2\n3,4\n", "r.arff", "{'input':{'skip':4}}").Table()
        );
}
