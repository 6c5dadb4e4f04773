using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Objectives;

public class ExtensionTests
{
    private static readonly double[] Chances = [0, 0.3, 1, 0.05, 0.6, 0, 0.9];

    public static TheoryData<string> Kinds => [.. Sample.Kinds];

    [Theory]
    [InlineData("coverage")]
    [InlineData("facility")]
    [InlineData("score")]
    [InlineData("mix")]
    [InlineData("link-cut")]
    [InlineData("cosine-cut")]
    public void Gains_OfAClosedForm_EqualTheSumOverAllSets(string kind)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var instance = Sample.Random(kind, "size", 9, 3, seed).Instance(deleted: [1, 4]);

            AssertClose(instance, instance.Extension(), 1e-5);
        }
    }

    [Fact]
    public void Gains_OfASimilarityMatrix_EqualTheSumOverAllSets()
    {
        var random = new Random(0);
        float[][] matrix =
        [
            .. Chances.Select(_ => Enumerable.Range(0, 37).Select(_ => random.NextSingle() - 0.3f).ToArray()),
        ];
        var sample = Sample.Random("score", "size", Chances.Length, 3, 0);
        var rows = sample.Block;
        var instance = sample.Instance() with
        {
            Objective = new FacilityLocation(new MatrixFormula(matrix, new(rows.Numbering()))).Over(rows),
        };

        AssertClose(instance, instance.Extension(), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Gains_FromManySamples_ApproachTheSumOverAllSets(string kind)
    {
        var instance = Sample.Random(kind, "size", 9, 3, 1).Instance(deleted: [1, 4]);

        AssertClose(instance, new SampledExtension(instance.Objective, instance.Rows, 3000, new(1), default), 0.02);
    }

    private static void AssertClose(Instance instance, MultilinearExtension extension, double tolerance)
    {
        var (rows, expected) = (instance.Rows, new double[instance.Rows.Length]);
        var places = Enumerable.Range(0, rows.Length).ToArray();
        for (var set = 0; set < 1 << rows.Length; set++)
        {
            var inside = Array.FindAll(places, place => ((set >> place) & 1) == 1);
            var chance = places.Aggregate(1.0, (product, place) =>
                product * (inside.Contains(place) ? Chances[place] : 1 - Chances[place])
            );
            var state = instance.Objective.Start([.. inside.Select(place => rows[place])]);
            places.Except(inside).ToList().ForEach(place => expected[place] += chance * state.Gain(rows[place]));
        }

        var scale = instance.Objective.Start().Gains(rows).Max();
        Assert.All(expected.Zip(extension.Gains(Chances)), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance * scale)
        );
    }
}
