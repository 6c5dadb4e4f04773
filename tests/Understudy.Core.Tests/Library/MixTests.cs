namespace Understudy.Core.Tests.Library;

public class MixTests
{
    private static readonly float[][] Topics =
    [
        .. Enumerable
            .Range(0, 40)
            .Select(hit => Enumerable.Range(0, 4).Select(axis => axis == hit / 10 ? 1 : hit % 10 / 100f).ToArray()),
    ];
    private static readonly double[] Logits =
    [
        .. Enumerable.Range(0, 40).Select(hit => -1 - (0.3 * (hit / 10)) - (0.01 * (hit % 10))),
    ];

    [Fact]
    public void Normalize_WhateverTheUnitOfTheScores_WeighsTheTermsAlike()
    {
        Answer Rerank(IEnumerable<double> scores) =>
            new SelectionProblem(
                40,
                Objective.Mix(normalize: true, (1, Objective.FromScores(scores)), (1, Objective.FromVectors(Topics))),
                Constraint.Size(4)
            ).SelectFromAll();

        var answer = Rerank(Logits);

        Assert.Equal([0, 1, 2, 3], answer.Items.Select(pick => int.Parse(pick.Id, null) / 10).Order());
        Assert.Equal(answer.Value, Rerank(Logits.Select(logit => (1e6 * logit) + 5)).Value, 1e-6);
    }

    [Fact]
    public void Normalize_OfOneTermOnMoreRowsThanAreSampled_GivesGreedyItsWeight()
    {
        var scores = Objective.FromScores(Enumerable.Range(0, 30_000).Select(item => Math.Pow(1.001, item) - 50));
        using var file = new MemoryStream();
        new SelectionProblem(30_000, Objective.Mix(normalize: true, (2.5, scores)), Constraint.Size(3))
            .Summarize(new() { Deletions = 1 })
            .Save(file);
        file.Position = 0;

        Assert.Equal(2.5, Summary.Load(file).Select().Value, 1e-9);
    }

    [Fact]
    public void Arguments_ThatCannotBeUsed_AreRefused()
    {
        var delegated = Objective.FromFunction(set => set.Count, monotone: true);

        Assert.Throws<ArgumentException>(() =>
            new SelectionProblem(40, Objective.FromScores(Logits), Constraint.Size(1))
        );
        Assert.Throws<ArgumentException>(() => Objective.Mix(normalize: false, (1, delegated)));
        Assert.Throws<ArgumentException>(() =>
            Objective.Mix(normalize: false, (1, Objective.FromScores([1])), (1, Objective.Diversity(Topics)))
        );
        Assert.Throws<ArgumentException>(() => Objective.FromVectors(Topics, "distance", new() { Demand = [1, 2] }));
        Assert.Throws<ArgumentException>(() => Objective.FromVectors(Topics, "distance", new() { Demand = Logits }));
    }
}
