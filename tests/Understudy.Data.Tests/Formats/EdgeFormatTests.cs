using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Tests.Formats;

public class EdgeFormatTests
{
    [Theory]
    [InlineData("# Nodes: 4, \"quoted\n7\t8\n8\t7\n8\t9\n10\t10\n", "g.txt", "{}")]
    [InlineData("7 8\n8  9\n\n10 10", "g.txt", "{}")]
    [InlineData("% weights\n7 8 0.5\n8 9 1\n10 10 2\n", "g.edges", "{}")]
    [InlineData("source,target\n7,8\n\"8\",9\n10,10\n", "g.csv", "{'input':{'format':'edges'}}")]
    public void Read_AnyForm_GivesNodesLinkedBothWays(string text, string name, string recipe)
    {
        var rows = new Sample(text, name, recipe).Rows();
        string Neighbours(int row) =>
            string.Join(
                ',',
                rows.AllRows().Where(other => rows.Sets(0)[row].Contains(Hashing.Key(rows.Id(other)))).Select(rows.Id)
            );

        Assert.Equal(["7:8", "8:7,9", "9:8", "10:"], rows.AllRows().Select(row => $"{rows.Id(row)}:{Neighbours(row)}"));
    }

    [Fact]
    public void Read_PairsWhoseColumnsTheRecipeNames_IsATable() =>
        Assert.Equal(
            [1, 2, 3, 4],
            new Sample("1 2\n3 4\n", "points.txt", "{'objective':{'type':'log-det','columns':[1,2]}}").Numbers()
        );

    [Fact]
    public void Read_LineWithOneNode_IsRefused() =>
        Assert.Contains("Line 2", new Sample("1 2\n3\n", "g.edges").Refusal().Message);
}
