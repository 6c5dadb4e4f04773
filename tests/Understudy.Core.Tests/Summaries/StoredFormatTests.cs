using System.Text.Json.Nodes;
using Understudy.Core.Tests.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Summaries;

/// <summary>
/// Summaries that a released version wrote, each with what it answered then. These files are never made again.
/// </summary>
public class StoredFormatTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1");

    [Theory]
    [InlineData("geo-quota")]
    [InlineData("mix-slots-exchange")]
    [InlineData("graph-cascade-erased")]
    [InlineData("sparse-forest-streaming")]
    public void Load_OfFormatOne_GivesTheSameRowsAndAnswers(string name)
    {
        using var file = File.OpenRead(Path.Combine(Folder, $"{name}.summary"));
        var summary = Summary.Load(file);
        var then = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}.json")))!;
        string[] Texts(string key) => [.. then[key]!.AsArray().Select(text => (string)text!)];

        var answer = summary.Select(Texts("excluded"));

        Assert.Equal(Texts("ids"), summary.Ids);
        Assert.Equal(Texts("picks"), answer.Ids());
        Assert.Equal(Texts("fields"), answer.Items[0].Fields.Select(field => $"{field.Key}={field.Value}"));
        Assert.Equal(1, answer.Value / (double)then["value"]!, 1e-5);
        Assert.Equal((double?)then["atLeast"] ?? -1, answer.AtLeast ?? -1, 2e-4);
        Assert.Equal(((int)then["used"]!, (string)then["version"]!), (answer.DeletionsUsed, answer.Version));
    }

    [Fact]
    public void Hashes_ThatStoredRowsDependOn_StayTheSame()
    {
        Assert.Equal(0x2D06800538D394C2ul, Hashing.Key(""));
        Assert.Equal(Hashing.Key("NEW YORK É"), Hashing.Label(" new  ｙork e\u0301"));
        Assert.Equal(0xE220A8397B1DCDAFul, Hashing.Mix(0));
    }
}
