using System.Runtime.CompilerServices;
using System.Text.Json;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Selecting;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Core.Tests.Summaries;

/// <summary>Files of format 2, each with what it answered when it was written. They are never made again.</summary>
public class FormatTwoTests
{
    private const int Count = 300;

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-2");

    /// <summary>Between them they have every section.</summary>
    private static readonly Dictionary<string, string> Recipes = new()
    {
        ["sampled-reserve-erased"] = """
            { "objective": { "type": "facility-location", "columns": "x", "metric": "distance", "demand": "w" },
              "constraint": { "size": 4, "keep": ["7", "8"], "quotas": [{ "column": "g", "each": 2 }] },
              "deletions": 3, "reference": 64, "reserve": 100, "seed": 1 }
            """,
        ["normalized-mix"] = """
            { "objective": { "type": "mix", "normalize": true, "terms": [
                { "type": "facility-location", "columns": "x", "metric": "cosine" },
                { "type": "score", "column": "w" }] },
              "constraint": { "size": 4, "quotas": [{ "column": "g", "each": 2 }] }, "deletions": 3, "seed": 1 }
            """,
        ["minimums"] = """
            { "objective": { "type": "facility-location", "columns": "x", "metric": "euclidean", "demand": "w" },
              "constraint": { "size": 6, "quotas": [{ "column": "g", "proportional": true }] },
              "deletions": 3, "seed": 1 }
            """,
        ["stream"] = """
            { "objective": { "type": "facility-location", "columns": "x", "metric": "euclidean", "demand": "w" },
              "constraint": { "size": 4, "quotas": [{ "column": "g", "each": 2 }] },
              "algorithm": "streaming", "epsilon": 0.2, "deletions": 3, "reference": 64, "reserve": 50, "seed": 1 }
            """,
    };

    private static readonly RowBlock Rows = new(
        Texts.Of(Enumerable.Range(0, Count).Ids()),
        [
            Data.Clusters(Count, 3, 5, 0.4, 1),
            NumberColumn.Of([.. Enumerable.Range(0, Count).Select(row => 1.0 + (row % 4))], 1),
            RandomConstraint.Groups(Enumerable.Range(0, Count).Select(row => row % 3)),
        ],
        [new("g", Texts.Of(Enumerable.Range(0, Count).Select(row => $"{row % 3}")))]
    );

    public static TheoryData<string> Names => [.. Recipes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Load_OfFormatTwo_AnswersAsThenAndLosesNothingWhenSaved(string name)
    {
        var bytes = File.ReadAllBytes(Path.Combine(Folder, $"{name}.summary"));
        var then = JsonSerializer.Deserialize<Answered>(File.ReadAllText(Path.Combine(Folder, $"{name}.json")))!;

        var summary = Summary.FromBytes(bytes);

        var now = Answered.By(summary);
        Assert.Equal(then.Ids, now.Ids);
        Assert.Equal(then.Picks, now.Picks);
        Assert.Equal(then.AfterAnExclusion, now.AfterAnExclusion);
        Assert.Equal((then.ReserveRows, then.Used), (now.ReserveRows, now.Used));
        Assert.Equal(1, now.Value / then.Value, 1e-5);
        Assert.Equal(then.Cost ?? -1, now.Cost ?? -1, 1e-3);
        Assert.Equal(then.AtLeast ?? -1, now.AtLeast ?? -1, 2e-4);
        Assert.InRange(summary.ToBytes().Length, bytes.Length, int.MaxValue);
    }

    /// <summary>Its gains were scored in single precision, which lost every distance but that of row 0.</summary>
    [Fact]
    public void Load_OfASummaryWithAFarRow_TellsTheTrueCostAndNoFalseFloor()
    {
        var stored = Summary.FromBytes(File.ReadAllBytes(Path.Combine(Folder, "far-row.summary")));

        foreach (var summary in (Summary[])[stored, Summary.FromBytes(stored.Erase(["0"]).ToBytes())])
        {
            var rows = summary.Contents.Problem.Fit.Reference;
            var answer = summary.Select();

            var numbers = rows.Numbering();
            var picks = Array.ConvertAll(answer.Ids(), id => numbers[Hashing.Key(id)]);
            Assert.Equal(PlainFacility.Of(summary.Recipe.Objective!, rows).Cost(picks), answer.Cost!.Value, 1e-12);
            Assert.InRange(
                answer.CostFloor!.Value,
                0,
                Engine.SelectAll([rows], summary.Recipe, new(), default).Cost!.Value
            );
        }
    }

    [Fact]
    public void Resume_OfAFormatTwoCheckpoint_CountsAllRowsAndKeepsItsFactorAndReserve()
    {
        var stored = StreamCheckpoint.Read(new(File.ReadAllBytes(Path.Combine(Folder, "stream.checkpoint"))));

        var summary = Summary.Of(stored.Feed([Rows.Where(row => row >= Count / 2)], default).Finish(default));

        Assert.Equal((Count, 50), (summary.Rows, summary.Contents.Reserve!.Rows.Count));
        Assert.NotNull(summary.Select().GuaranteeFactor);
    }

    [Fact(Explicit = true)]
    public void WriteFixtures_OnceForTheFormat_RefusesToReplaceThem()
    {
        var folder = SourceFolder();
        Assert.False(Directory.Exists(folder));
        Directory.CreateDirectory(folder);
        foreach (var (name, recipe) in Recipes)
        {
            var summary = Data.Summarize(Rows, Recipe.Parse(recipe)).Erase(["8"]);
            File.WriteAllBytes(Path.Combine(folder, $"{name}.summary"), summary.ToBytes().Span);
            File.WriteAllText(Path.Combine(folder, $"{name}.json"), JsonSerializer.Serialize(Answered.By(summary)));
        }

        var problem = Engine.Fit([Rows], Recipe.Parse(Recipes["stream"]));
        var writer = new ByteWriter();
        StreamCheckpoint
            .Start(problem, Rows, default)
            .Feed([Rows.Where(row => row < Count / 2)], default)
            .Write(writer);
        File.WriteAllBytes(Path.Combine(folder, "stream.checkpoint"), writer.Written.Span);
    }

    private static string SourceFolder([CallerFilePath] string source = "") =>
        Path.Combine(Path.GetDirectoryName(source)!, "..", "Fixtures", "format-2");

    private sealed record Answered(
        string[] Ids,
        string[] Picks,
        string[] AfterAnExclusion,
        double Value,
        double? Cost,
        double? AtLeast,
        int ReserveRows,
        int Used
    )
    {
        public static Answered By(Summary summary)
        {
            var answer = summary.Select();
            return new(
                [.. summary.Ids],
                answer.Ids(),
                summary.Select(answer.Ids()[^1..]).Ids(),
                answer.Value,
                answer.Cost,
                answer.AtLeast,
                summary.Contents.Reserve?.Rows.Count ?? 0,
                answer.DeletionsUsed
            );
        }
    }
}
