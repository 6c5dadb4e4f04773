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
    [InlineData("source,target,weight\n7,8,1\n8,9,1\n10,10,1\n", "g.csv", "{}")]
    [InlineData("FromNodeId\tToNodeId\n7\t8\n8\t9\n10\t10\n", "g.txt", "{}")]
    [InlineData("7\t8\n8 9\n10\t10\n", "g.txt", "{}")]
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
    public void Select_LateLineWithASpaceAmongTabs_IsALink()
    {
        var text = "# links\n" + Sample.Lines(298, row => $"1\t{row + 2}") + "2 3\n4\t5\n";
        var answer = new Sample(text, "g.txt", Sample.Size(1)).Select();

        Assert.Equal(("1", 299), (answer.Items[0].Id, answer.Value));
    }

    [Theory]
    [InlineData("gene_a gene_b", 7, 0)]
    [InlineData("follower followed", 9, 1)]
    [InlineData("p0 p6", 7, 0)]
    public void Read_FirstLineOverNamedNodes_IsAHeaderOrDoubted(string first, int nodes, int warnings)
    {
        var sample = new Sample($"{first}\n" + Sample.Lines(6, row => $"p{row} p{row + 1}"), "g.edges");

        Assert.Equal(nodes, sample.Load().Rows);
        Assert.Equal(warnings, sample.Warnings.Count(warning => warning.Contains("--header")));
    }

    [Fact]
    public void Read_LineWithOneNode_IsRefused() =>
        Assert.Contains("Line 2", new Sample("1 2\n3\n", "g.edges").Refusal().Message);

    [Theory]
    [InlineData(',', "pairs.csv")]
    [InlineData('\t', "pairs.tsv")]
    public void Read_SentencesHeadedSourceAndTarget_IsATable(char separator, string name)
    {
        var pairs = Sample.Lines(12, row => $"The house number {row} is very old{separator}Das Haus {row} ist alt");

        Assert.Equal(": coverage of source", new Sample($"source{separator}target\n{pairs}", name).Chosen());
    }
}
