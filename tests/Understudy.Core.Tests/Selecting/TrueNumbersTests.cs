using Understudy.Core.Tests.Pipeline;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Selecting;

namespace Understudy.Core.Tests.Selecting;

/// <summary>
/// Every number of an answer beside plain formulas, on awkward data and on both sides of every limit.
/// </summary>
public class TrueNumbersTests
{
    private const int Size = 4;

    private static readonly PlanLimits Checked = new() { ChecksSearchState = true };

    private static readonly PlanLimits Sampled = Checked with
    {
        FewestReferenceRows = 12,
        ReferenceRowsPerPick = 3,
        FewestRowsPerPick = 1,
    };

    /// <summary>Limits under which 20 rows are large data, each with what its plan must then say.</summary>
    private static readonly (PlanLimits Limits, double Polish, string Plan)[] Ways =
    [
        (Checked with { Cycles = 2e4 }, 1, "then swaps"),
        (Checked with { Cycles = 1, FlatGreedySteps = 1 }, 0, "Solver: greedy. Bound: greedy's gains"),
        (Checked with { MostScannedPicks = 1 }, 0, "Solver: greedy. Bound: Lagrangian"),
        (Sampled, 1, "judged on 20 rows, put in order on all rows"),
        (Sampled with { JudgingSample = new(16, 1 << 20) }, 1, "judged on 16 rows"),
        (Sampled with { Cycles = 1e3, MostKernelNumbers = 1 }, 1, "judged on 20 rows. Bound"),
        (
            Sampled with
            {
                MostReferenceRows = 12,
                ReferenceRowsPerPick = 12,
                MostSwappedPicks = 1,
                MostScannedPicks = 1,
            },
            1,
            "in stages"
        ),
    ];

    public static TheoryData<string, string> Shapes => AwkwardRows.All;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Select_FromDataAndFromASummary_TellsTheTruthAndNearsTheOptimum(string shape, string metric)
    {
        var proven = 0;
        for (var seed = 0; seed < 6; seed++)
        {
            var (spec, rows) = AwkwardRows.Asked(shape, metric, count: 20, seed);
            var plain = PlainFacility.Of(spec, rows);
            var best = plain.Best(rows.AllRows(), Size);
            var recipe = RecipeOf(spec, seed) with { PlanLimits = Checked, Deletions = 2 };
            var summary = Data.Summarize(rows, recipe);

            foreach (var source in (Source[])[AllRowsSource.Of(Engine.Fit([rows], recipe), rows), summary.Source])
            {
                var proved = Proved.By(source, new());

                plain.AssertTrueOf(proved.Answer);
                AssertHolds(proved, plain, best);
                var told = $"Seed {seed}. {proved.Plan} {proved.Answer.ToJson()}";
                Assert.True(plain.Loss(proved.Answer.Numbers()) <= 1.01 * plain.Loss(best), told);
                Assert.False(proved.Answer.CostFloor < 0.9 * proved.Answer.Cost, told);
                proven += proved.Answer.IsOptimal ? 1 : 0;
            }

            var gone = summary.Select().Ids()[..2];
            var after = Proved.By(summary.Source, new() { Exclude = gone });
            plain.AssertTrueOf(after.Answer);
            AssertHolds(after, plain, plain.Best([.. rows.AllRows().Except(gone.Select(int.Parse))], Size));
        }

        Assert.InRange(proven, 4, 12);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Select_TheWaysThatLargeDataTakes_TellTheTruthOfAllRows(string shape, string metric)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var (spec, rows) = AwkwardRows.Asked(shape, metric, count: 20, seed);
            var plain = PlainFacility.Of(spec, rows);
            var best = plain.Best(rows.AllRows(), Size);

            // A table's columns are never sampled, and neither is demand that few rows have.
            foreach (var (limits, polish, plan) in metric == "precomputed" ? Ways[..3] : Ways)
            {
                var recipe = RecipeOf(spec, seed) with { PlanLimits = limits, Polish = polish };

                var proved = Proved.By(AllRowsSource.Of(Engine.Fit([rows], recipe), rows), new());

                Assert.True(seed == 1 || proved.Plan.Contains(plan, StringComparison.Ordinal), proved.Plan);
                Assert.Equal(Size, proved.Answer.Ids().Distinct().Count());
                Assert.Equal(proved.IsForASample, proved.Answer.Estimated);
                plain.AssertTrueOf(proved.Answer);
                AssertHolds(proved, plain, best);
            }
        }
    }

    /// <summary>The search is then blind, and neither the numbers nor the bound may depend on that.</summary>
    [Theory]
    [MemberData(nameof(Shapes))]
    public void Select_HeldToSinglePrecision_StillTellsTheTruth(string shape, string metric)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var (spec, rows) = AwkwardRows.Asked(shape, metric, count: 20, seed);
            var plain = PlainFacility.Of(spec, rows);
            var recipe = RecipeOf(spec, seed) with { PlanLimits = new() { MostRounding = 1e200 } };

            var proved = Proved.By(Data.Summarize(rows, recipe).Source, new());

            Assert.Equal(metric != "precomputed", proved.Plan.Contains("single precision", StringComparison.Ordinal));
            plain.AssertTrueOf(proved.Answer);
            AssertHolds(proved, plain, plain.Best(rows.AllRows(), Size));
        }
    }

    [Theory]
    [InlineData("plain", "euclidean", "single")]
    [InlineData("plain", "cosine", "single")]
    [InlineData("far-row", "euclidean", "double")]
    [InlineData("two-towns", "euclidean", "double")]
    [InlineData("near-copies", "cosine", "double")]
    public void Plan_OfMoreThanAFewRows_TakesDoublePrecisionOnlyWhereSingleWouldNotDo(
        string shape,
        string metric,
        string precision
    )
    {
        var (spec, rows) = AwkwardRows.Asked(shape, metric, count: 300, seed: 0);
        var recipe = RecipeOf(spec, 0) with { Polish = 0, PlanLimits = new() { Cycles = 1e6 } };

        var proved = Proved.By(AllRowsSource.Of(Engine.Fit([rows], recipe), rows), new());

        Assert.Contains($"in {precision} precision", proved.Plan);
    }

    /// <summary>Moving the far row or the other town near changes nothing of what the other picks should be.</summary>
    [Theory]
    [InlineData("far-row", 12, false)]
    [InlineData("far-row", 150, true)]
    [InlineData("two-towns", 12, false)]
    [InlineData("two-towns", 150, true)]
    public void Select_OnASampleOrInStages_CostsWhatItDoesWhenTheFarRowsAreNearer(string shape, int size, bool inStages)
    {
        var limits = new PlanLimits
        {
            FewestReferenceRows = 500,
            MostReferenceRows = 500,
            ReferenceRowsPerPick = inStages ? 500 : 1,
            JudgingSample = new(1000, 1 << 20),
            Cycles = 4e8,
        };
        for (var seed = 0; seed < 3; seed++)
        {
            var raw = AwkwardRows.Of(shape, 2000, new(seed));
            var gap = shape == "far-row" ? 30 : 10_000;
            var nearer = Array.ConvertAll(raw, row => row[0] > gap ? [gap + (row[0] % 3e6 % 1000), row[1]] : row);
            var recipe = RecipeOf(Data.Euclidean, seed) with
            {
                Constraint = new() { Size = size },
                PlanLimits = limits,
            };
            Answer Select(double[][] points) =>
                Engine.SelectAll([Data.Block(AwkwardRows.ColumnOf(points))], recipe, new(), default);

            var answer = Select(raw);

            Assert.Equal(1, answer.Cost!.Value / new PlainFacility(Data.Euclidean, raw).Cost(answer.Numbers()), 1e-9);
            Assert.InRange(answer.Cost!.Value / Select(nearer).Cost!.Value, 0.93, 1.07);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Select_AmongRowsBeyondEveryBaseline_GoesByCost(double polish)
    {
        // Two villages, and sites ever nearer to each. A request leaves the baselines as they are.
        double[] sites = [900, 700, 500, 300, -800, -600, -400];
        double[] places = [.. sites, -1, 1];
        var rows = Data.Block(NumberColumn.Of(places, 1), NumberColumn.Of([.. sites.Select(_ => 0.0), 1, 1], 1));
        var recipe = RecipeOf(Data.Euclidean.With(CommonOptions.Demand, "w"), 0) with { Polish = polish };
        var asked = new SelectOptions { Exclude = ["7", "8"], Size = 1 };

        Assert.Equal(["3"], Engine.SelectAll([rows], recipe, asked, default).Ids());
        Assert.Equal(["3"], Data.Summarize(rows, recipe).Select(asked).Ids());
    }

    private static Recipe RecipeOf(ObjectiveSpec spec, int seed) =>
        new()
        {
            Objective = spec,
            Constraint = new() { Size = Size },
            Seed = seed,
        };

    private static void AssertHolds(Proved proved, PlainFacility plain, int[] best)
    {
        var answer = proved.Answer;
        if (proved.IsForASample)
        {
            Assert.Equal((null, false), (answer.CostFloor, answer.IsOptimal));
            return;
        }

        // The set of least cost need not be that of most value, and no set may pass the bound.
        Assert.InRange(plain.Value(best), 0, proved.Bounds.MostValue!.Value * (1 + 1e-12));
        Assert.InRange(proved.Bounds.LeastCost ?? 0, double.MinValue, plain.HasCost ? plain.Cost(best) : 0);
        if (answer.IsOptimal)
        {
            var picks = answer.Numbers();
            var ratio = plain.HasCost ? plain.Cost(picks) / plain.Cost(best) : plain.Value(best) / plain.Value(picks);
            Assert.InRange(ratio, 0, 1 + 1e-6);
        }
    }
}
