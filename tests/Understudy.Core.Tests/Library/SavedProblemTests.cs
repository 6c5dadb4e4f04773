using Understudy.Core.Tests.Pipeline;
using static Understudy.Core.Tests.Library.Catalogue;

namespace Understudy.Core.Tests.Library;

/// <summary>Summaries that are saved, and loaded alone or by their problem.</summary>
public class SavedProblemTests
{
    [Fact]
    public void Load_AfterErasingAndReorderingItems_AnswersAsBefore()
    {
        string[] ids = [.. Enumerable.Range(0, Count).Select(item => $"item {item}")];
        SelectionProblem Of(IEnumerable<int> items) =>
            new(
                items.Select(item => ids[item]),
                Objective.FromSimilarities([.. items.Select(item => Similarities[item])]),
                Constraint.Size(4)
            );
        var summary = Of(Enumerable.Range(0, Count)).Summarize(new() { Deletions = 2 });
        var first = summary.Select().Items[0].Id;
        var (erased, without) = (
            summary.Erase([first]),
            Of(Enumerable.Range(0, Count).Reverse().Where(item => ids[item] != first))
        );

        Assert.Equal(erased.Select().ToJson(), without.Load(Saved(erased)).Select().ToJson());
        Assert.Contains(first, Assert.Throws<InvalidInputException>(() => without.Load(Saved(summary))).Message);
        Assert.Contains(
            "own objective",
            Assert.Throws<InvalidInputException>(() => Summary.Load(Saved(summary))).Message
        );
    }

    [Fact]
    public void Load_SummaryOfAnotherConstraint_IsRefused()
    {
        var saved = new SelectionProblem(Count, Matrix(), Constraint.Size(4)).Summarize();

        Assert.Throws<InvalidInputException>(() =>
            new SelectionProblem(Count, Matrix(), Constraint.Quotas(Groups, 1)).Load(Saved(saved))
        );
        Assert.Throws<InvalidInputException>(() =>
            new SelectionProblem(Count, Matrix(), Constraint.Size(9)).Load(Saved(saved))
        );
    }

    [Theory]
    [InlineData("cosine")]
    [InlineData("cosine-squared")]
    [InlineData("euclidean")]
    [InlineData("geo")]
    public void Summarize_Vectors_StandsAloneUnlessTheMatroidIsOwn(string metric)
    {
        var objective = Objective.FromVectors(RandomMatrix(Count, 2), metric);
        var except = new Dictionary<string, int> { ["Group 0"] = 0 };
        var quotas = new SelectionProblem(Count, objective, Constraint.Quotas(Groups, 1, except: except));
        var test = new SelectionProblem(
            Count,
            objective,
            Constraint.FromTest(set => OneOfEachGroup(set) && set.All(item => item % 7 != 0))
        );
        var options = new SummaryOptions { Deletions = 2, Seed = 0 };

        var alone = Summary.Load(Saved(quotas.Summarize(options))).Select();
        var attached = test.Load(Saved(test.Summarize(options))).Select();

        Assert.Equal([1, 2, 3, 4, 5, 6], alone.Numbers().Select(item => item % 7).Order());
        Assert.Equal(alone.Value, attached.Value, 0.01 * alone.Value);
    }

    private static MemoryStream Saved(Summary summary)
    {
        var stream = new MemoryStream();
        summary.Save(stream);
        stream.Position = 0;
        return stream;
    }
}
