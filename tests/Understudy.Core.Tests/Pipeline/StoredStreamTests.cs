using System.Text.Json.Nodes;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

/// <summary>
/// Checkpoints and summaries that a released version wrote after 250 rows, with ε = 0.2 and the published draws. These
/// files are never made again.
/// </summary>
public class StoredStreamTests
{
    private const int RowsBefore = 250;

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1");

    public static TheoryData<string, double?> Factors =>
        new()
        {
            { "stream-streaming", null },
            { "stream-exchange", null },
            { "stream-cascade", 4 },
        };

    [Theory]
    [MemberData(nameof(Factors))]
    public void Finish_OfAFormatOneCheckpoint_GivesItsOldPicksAndOnlyATrueFactor(string name, double? factor) =>
        AssertAnswersAsThen(name, Summary.Of(Checkpoint(name).Finish(default)), factor);

    [Theory]
    [MemberData(nameof(Factors))]
    public void Load_OfAFormatOneSummary_GivesItsOldPicksAndOnlyATrueFactorEvenOnceSavedAgain(
        string name,
        double? factor
    )
    {
        using var file = File.OpenRead(Path.Combine(Folder, $"{name}.summary"));
        using var saved = new MemoryStream();

        var summary = Summary.Load(file);
        summary.Save(saved);
        saved.Position = 0;

        AssertAnswersAsThen(name, summary, factor);
        AssertAnswersAsThen(name, Summary.Load(saved), factor);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void Resume_OfAFormatOneCheckpoint_TakesInNewRowsAndGainsNoFactor(string name, double? factor)
    {
        var rising = Data.Block(
            NumberColumn.Of([.. Enumerable.Range(0, 2400).Select(i => i % 7 * Math.Pow(1.01, i))], 4)
        );
        var stored = Checkpoint(name);

        // The workspace writes the checkpoint in today's format and reads it back, between all steps.
        var resumed = new BytesWorkspace([rising.Where(row => row >= RowsBefore)])
            .BuildWithRetries(stored.Problem.Recipe, new(), stored)
            .Summary;

        var answer = resumed.Select();
        Assert.Equal(rising.Count, resumed.Rows);
        Assert.Equal(5, answer.Numbers().Count(row => row >= RowsBefore));
        Assert.Equal(factor, answer.GuaranteeFactor);
    }

    private static StreamCheckpoint Checkpoint(string name) =>
        StreamCheckpoint.Read(new ByteReader(File.ReadAllBytes(Path.Combine(Folder, $"{name}.checkpoint"))));

    private static void AssertAnswersAsThen(string name, Summary summary, double? factor)
    {
        var then = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}.json")))!;
        string[] Texts(string key) => [.. then[key]!.AsArray().Select(text => (string)text!)];

        var answer = summary.Select(Texts("excluded"), Solver.Greedy);

        Assert.Equal(Texts("ids"), summary.Ids);
        Assert.Equal(Texts("picks"), answer.Ids());
        Assert.Equal(factor, answer.GuaranteeFactor);
    }
}
