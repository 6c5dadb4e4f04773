using Understudy.Core.Tests.Objectives;
using Understudy.Core.Tests.Pipeline;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Problems;

/// <summary>A reference of 150 rows stands in for that of a large file.</summary>
public class SamplingTests
{
    private const int Count = 2000;

    private static readonly Recipe Sampled = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 4 },
        Reference = 150,
        Deletions = 2,
    };

    [Fact]
    public void Select_WithAMistypedRowInTheSample_GivesItNoPickAndTellsTheTrueValue()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var recipe = Sampled with { Seed = seed };
            var table = Square(new(seed));
            var stray = int.Parse(Engine.Fit([Block(table)], recipe).Fit.Reference.Id(0), null);
            table[stray] = [2.2, 2.2];

            var answer = Engine.SelectAll([Block(table)], recipe, new(), default);

            Assert.DoesNotContain(stray, answer.Numbers());
            Assert.DoesNotContain(stray, Data.Summarize(Block(table), recipe).Select().Numbers());
            Assert.Equal(1, answer.Value / Formulas.Value(Data.Euclidean, table, answer.Numbers()), 1e-5);
            Assert.Equal(answer.Value, answer.Items.Sum(pick => pick.Gain), 1e-6);
            Assert.Equal((true, null), (answer.Estimated, answer.CostFloor));
        }
    }

    [Fact]
    public void Summarize_WithOneCityOfMillions_AlwaysSamplesItAndKeepsTheTotal()
    {
        var table = Square(new(1));
        double[] people = [.. table.Select((_, row) => row == 77 ? 5e6 : row % 3 * 100)];
        var rows = Data.Block(Block(table).Inputs[0], NumberColumn.Of(people, 1));
        var recipe = Sampled with
        {
            Objective = (Data.Euclidean with { Metric = Metric.Distance }).With(CommonOptions.Demand, "people"),
        };
        for (var seed = 0; seed < 6; seed++)
        {
            var summary = Data.Summarize(rows, recipe with { Seed = seed });
            var answer = summary.Select();

            Assert.Contains(77, answer.Numbers());
            Assert.Equal(1, answer.Items.Sum(pick => pick.Represents!.Value) / people.Sum(), 1e-5);
            Assert.Equal(
                summary.Version,
                Engine
                    .Summarize(BytesWorkspace.Cut(rows, 5, new(seed)), recipe with { Seed = seed }, null, default)
                    .Version
            );
        }
    }

    [Fact]
    public void Cost_FromASummaryWhosePicksFitTheirSample_IsThatOfOtherRows()
    {
        var table = Square(new(2));
        var recipe = Sampled with
        {
            Constraint = new() { Size = 50 },
            Seed = 1,
        };

        var answer = Data.Summarize(Block(table), recipe).Select();

        Assert.Equal(
            1,
            answer.Cost!.Value
                / table.Average(point => answer.Numbers().Min(pick => Formulas.Squared(point, table[pick]))),
            1e-3
        );
    }

    [Fact]
    public void Select_FromMoreRowsThanTheDefaultReference_JudgesAndBoundsOnAll()
    {
        var answer = Engine.SelectAll(
            [Data.Block(Data.Clusters(5000, 2, 3, 1, 1))],
            Sampled with
            {
                Reference = null,
                Seed = 1,
            },
            new(),
            default
        );

        Assert.False(answer.Estimated);
        Assert.InRange(answer.CostFloor!.Value / answer.Cost!.Value, 0.95, 1);
        Assert.Equal(
            answer.Items.Select(pick => (int)pick.Represents!),
            answer.Items.Select(pick => answer.AssignedRows!.Count(row => row.Pick == pick))
        );
    }

    private static double[][] Square(Random random) =>
        [.. Enumerable.Range(0, Count).Select(_ => new[] { random.NextDouble(), random.NextDouble() })];

    private static RowBlock Block(double[][] table) =>
        Data.Block(NumberColumn.Of([.. table.SelectMany(row => row)], 2));
}
