using System.Text;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class EdgeListTests(SharedHost host)
{
    private const int Nodes = 30;

    [Theory]
    [InlineData("graph-cut", "centralized")]
    [InlineData("coverage", "streaming")]
    public async Task Build_FilesThatShareNodesAndLinks_GivesTheGraphOfOneFile(string objective, string algorithm)
    {
        var recipe = $$"""
            {
              "input": { "format": "edges" }, "objective": { "type": "{{objective}}" }, "algorithm": "{{algorithm}}",
              "constraint": { "size": 2 }, "deletions": 2, "epsilon": 0.9, "rehearse": false, "seed": 3
            }
            """;
        var set = await host.NewDataSet().WithAsync(recipe, Stars(0, 20), "first.txt");

        await set.UploadAsync(Stars(15, 28), "second.txt");
        await set.UploadAsync(Stars(27, Nodes), "third.txt");

        var status = await set.ReadyAsync();
        Assert.Empty(status["warnings"]!.AsArray());
        Assert.Equal(Nodes + 2, (int)status["rows"]!);
        var ofOneFile = (await SummaryCheck.OfCommandAsync(recipe, Stars(0, Nodes))).Select();
        Assert.Equal(ofOneFile.Value, (double)(await set.AnswerAsync())["value"]!);

        // A file that is replaced takes its links with it.
        await set.UploadAsync(Stars(15, 20), "second.txt");
        await set.ReadyAsync();
        Assert.Equal(ofOneFile.Value - 7, (double)(await set.AnswerAsync())["value"]!);
    }

    /// <summary>Links each of a range of nodes to one of two hubs.</summary>
    private static byte[] Stars(int first, int end) =>
        Encoding.UTF8.GetBytes(
            string.Concat(Enumerable.Range(first, end - first).Select(node => $"hub{node % 2} n{node}\n"))
        );
}
