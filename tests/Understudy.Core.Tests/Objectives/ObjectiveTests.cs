using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Objectives;

public class ObjectiveTests
{
    private const int Rows = 45;

    private static readonly Dictionary<string, Func<Random, Case>> Cases = new()
    {
        ["cosine"] = random => Numeric(new("facility-location") { Metric = Metric.Cosine }, Signed(random, 9)),
        ["cosine-squared"] = random =>
            Numeric(new("facility-location") { Metric = Metric.CosineSquared }, Signed(random, 9)),
        ["euclidean"] = random => Numeric(Data.Euclidean, Signed(random, 11)),
        ["euclidean far from 0"] = random => Numeric(Data.Euclidean, Table(3, () => 1.7e9 + random.NextDouble())),
        ["euclidean tiny"] = random => Numeric(Data.Euclidean, Table(3, () => 1e-30 * random.NextDouble())),
        ["euclidean standardized"] = random =>
            Numeric(
                Data.Euclidean with
                {
                    Standardize = true,
                },
                [.. Signed(random, 4).Select(row => (double[])[7, .. row])]
            ),
        ["geo"] = random =>
            Numeric(
                new("facility-location") { Metric = Metric.Geo },
                Table(2, () => 170 * (random.NextDouble() - 0.5))
            ),
        ["geo in one street"] = random =>
            Numeric(
                new("facility-location") { Metric = Metric.Geo },
                Table(2, () => 41.9 + (0.001 * random.NextDouble()))
            ),
        ["euclidean from the mean"] = random =>
            Numeric(Data.Euclidean.With(FacilityLocation.BaselineOption, Baseline.Mean), Signed(random, 11)),
        ["geo from the mean"] = random =>
            Numeric(
                Located(Metric.Geo).With(FacilityLocation.BaselineOption, Baseline.Mean),
                Table(2, random.NextDouble)
            ),
        ["distance"] = random => Numeric(Located(Metric.Distance), Signed(random, 70)),
        ["tanimoto"] = random =>
            Numeric(Located(Metric.Tanimoto), [new double[9], .. Table(9, () => Math.Max(0, random.Next(-2, 3)))[1..]]),
        ["precomputed"] = random => Numeric(Located(Metric.Precomputed), Table(70, () => 1e6 * random.NextDouble())),
        ["precomputed within"] = random =>
            Numeric(Located(Metric.Precomputed).With(FacilityLocation.Within, 2), Table(70, () => random.Next(40))),
        ["within, on a grid"] = random =>
            Numeric(Data.Euclidean.With(FacilityLocation.Within, 5), Table(2, () => random.Next(25))),
        ["within a cosine"] = random =>
            Numeric(Located(Metric.Cosine).With(FacilityLocation.Within, 0.1), Signed(random, 4)),
        ["demand"] = random => Demanding(random, Data.Euclidean, Signed(random, 5)),
        ["demand within"] = random =>
            Demanding(random, Located(Metric.Geo).With(FacilityLocation.Within, 20), Table(2, random.NextDouble)),
        ["demand in a mix"] = random =>
            Mixed(Demanding(random, Located(Metric.Distance), Signed(random, 3)), Labels(random)),
        ["log-det cosine"] = random => Numeric(new("log-det") { Metric = Metric.Cosine }, Signed(random, 4)),
        ["sqrt"] = random => Numeric(new("feature-based"), Table(13, () => random.Next(3) * random.NextDouble())),
        ["log"] = random =>
            Numeric(
                new ObjectiveSpec("feature-based").With(FeatureBased.CurveOption, Curve.Log),
                Table(8, () => random.Next(9))
            ),
        ["sqrt sparse"] = random => Numeric(new("feature-based"), Table(200, () => Math.Max(0, random.Next(-60, 4)))),
        ["log-det"] = random => Numeric(new("log-det") { Metric = Metric.Euclidean }, Signed(random, 3)),
        ["log-det geo"] = random =>
            Numeric(
                new ObjectiveSpec("log-det") { Metric = Metric.Geo }
                    .With(LogDet.Bandwidth, 40)
                    .With(LogDet.Alpha, 3),
                Table(2, random.NextDouble)
            ),
        ["cut"] = random => Numeric(new("graph-cut") { Metric = Metric.Cosine }, Signed(random, 5)),
        ["cut not monotone"] = random =>
            Numeric(
                new ObjectiveSpec("graph-cut") { Metric = Metric.CosineSquared }.With(GraphCut.Redundancy, 1),
                Signed(random, 5)
            ),
        ["saturated"] = random => Numeric(new("saturated-coverage") { Metric = Metric.Cosine }, Signed(random, 5)),
        ["score"] = random => Numeric(new("score") { Column = "x" }, Table(1, () => random.Next(5))),
        ["labels"] = Labels,
        ["graph reach"] = random => Graph(random, new("coverage")),
        ["graph cut"] = random => Graph(random, new ObjectiveSpec("graph-cut").With(GraphCut.Redundancy, 0.5)),
        ["graph cut not monotone"] = random =>
            Graph(random, new ObjectiveSpec("graph-cut").With(GraphCut.Redundancy, 0.9)),
        ["mix"] = random => Mixed(Numeric(Data.Euclidean, Signed(random, 9)), Labels(random)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Objective_OnRandomRows_KeepsItsFormulaDiminishingReturnsAndMonotonicity(string name)
    {
        var sawLoss = false;
        for (var seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var (block, objective, formula) = Fitted(Cases[name](random));
            var order = block.AllRows();
            random.Shuffle(order);
            var (state, slack) = (
                objective.Over(block, warm: seed % 2 == 0).Start(),
                2e-6 * Math.Max(formula(order[..20]), formula(order))
            );
            var before = state.Gains(order);
            for (var size = 1; size <= 40; size++)
            {
                var (value, gain) = (state.Value, state.Gain(order[size - 1]));
                state.Add(order[size - 1]);
                var after = state.Clone().Gains(order.AsSpan(size));
                Assert.Equal(formula(order[..size]), state.Value, slack);
                Assert.Equal(state.Value - value, gain, slack);
                Assert.All(after.Zip(before[1..]), gains => Assert.True(gains.First <= gains.Second + (1e-6 * slack)));
                sawLoss |= after.Min() < -slack;
                before = after;
            }

            Assert.Equal(!name.EndsWith("not monotone", StringComparison.Ordinal), Cases[name](random).Spec.IsMonotone);
        }

        Assert.Equal(name.EndsWith("not monotone", StringComparison.Ordinal), sawLoss);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Gain_InAnyBatchOrBlock_IsTheSameToTheLastBit(string name)
    {
        var (block, objective, _) = Fitted(Cases[name](new(1)));
        var (chosen, others) = (block.AllRows()[..4], block.AllRows()[4..]);
        var state = objective.Over(block).Start(chosen);

        var together = state.Gains(others);

        Assert.Equal(together, others.Select(state.Gain));
        Assert.Equal(
            together[7..],
            objective.Given(
                block.Take(chosen),
                [
                    [],
                    chosen,
                ]
            )(block.Take(others[7..]), [.. Enumerable.Range(0, others.Length - 7)])[1]
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Swaps_AfterAnyChanges_PriceWhatTheFormulaGives(string name)
    {
        var random = new Random(2);
        var (block, objective, formula) = Fitted(Cases[name](random));
        var order = block.AllRows();
        random.Shuffle(order);
        var exact = objective.Over(block, warm: true).Swaps([order[0], SwapState.Empty]);
        var slack = 1e-5 * Math.Max(formula(order[..20]), formula(order));
        double ValueWith(int[] picks, int slot, int row) =>
            formula([.. picks.Select((pick, at) => at == slot ? row : pick).Where(pick => pick >= 0)]);

        // With so few picks to start from, a narrowed state is exact too.
        foreach (
            var state in (SwapState[])
                [
                    exact.Narrowed(block.AllRows())(),
                    exact,
                    objective.Over(block).Swaps([.. order[..4], SwapState.Empty]),
                ]
        )
        {
            var swaps = new double[state.Picks.Length];
            foreach (var row in order[5..15])
            {
                var value = ValueWith(state.Picks, -1, -1);
                state.Price(row, swaps);
                state.PriceAll([row], (multipliers, _) => Assert.Equal(swaps, multipliers.ToArray()));

                Assert.Equal(value, state.ObjectiveValue, slack);
                Assert.All(swaps.Index(), swap =>
                    Assert.Equal(ValueWith(state.Picks, swap.Index, row) - value, swap.Item, slack)
                );
                Assert.Equal(value - ValueWith(state.Picks, 0, -1), state.Loss(0), slack);
                state.Put(random.Next(swaps.Length), random.Next(5) == 0 ? SwapState.Empty : row);
            }
        }
    }

    [Fact]
    public void Given_ManySetsOfClusteredRows_ScoresAsEachSetDoesAlone()
    {
        var (block, objective, _) = Fitted(new(Data.Euclidean, [Data.Clusters(2500, 20, 12, 0.2, 1)], _ => 0));
        int[][] sets =
        [
            [],
            [0],
            [1, 2, 3],
            [0, 4, 5, 6, 7],
        ];

        var together = objective.Given(block.Where(row => row < 8), sets)(block, block.AllRows());

        Assert.All(sets.Zip(together), set =>
            Assert.Equal(objective.Over(block).Start(set.First).Gains(block.AllRows()), set.Second, (alone, shared) =>
                Math.Abs(alone - shared) <= 1e-6 * alone
            )
        );
    }

    [Fact]
    public void FeatureBased_OnSparseAndDenseRows_GainsTheSame()
    {
        var random = new Random(3);
        var table = Table(203, () => Math.Max(0, random.NextDouble() - 0.9));
        double[] values = [.. table.SelectMany(row => row)];
        double[] Gains(NumberColumn column) =>
            new FeatureOracle(column, Curve.Log).Start([0, 1, 2]).Gains([.. Enumerable.Range(3, Rows - 3)]);

        Assert.Equal(
            Gains(new DenseColumn<double>(values, 203)),
            Gains(Assert.IsType<SparseColumn>(NumberColumn.Of(values, 203)))
        );
    }

    private static (RowBlock Block, IObjective Objective, Func<int[], double> Formula) Fitted(Case made)
    {
        var block = Data.Block(made.Inputs);
        return (block, Engine.Fit([block], new() { Objective = made.Spec, Seed = 0 }).Model.Objective, made.Formula);
    }

    private static double[][] Table(int width, Func<double> next) =>
        [.. Enumerable.Range(0, Rows).Select(_ => Enumerable.Range(0, width).Select(_ => next()).ToArray())];

    /// <summary>Of both signs, with a zero row and two equal ones.</summary>
    private static double[][] Signed(Random random, int width)
    {
        var table = Table(width, () => random.NextDouble() - 0.3);
        (table[3], table[5]) = (new double[width], table[6]);
        return table;
    }

    private static Case Numeric(ObjectiveSpec spec, double[][] table) =>
        new(spec with { Columns = ["x"] }, [NumberColumn.Of([.. table.SelectMany(row => row)], table[0].Length)], set =>
            Formulas.Value(spec, table, set)
        );

    private static ObjectiveSpec Located(Metric metric) => Data.Euclidean with { Metric = metric };

    private static Case Demanding(Random random, ObjectiveSpec spec, double[][] table)
    {
        var demand = Array.ConvertAll(table, _ => random.Next(4) * Math.Pow(10, random.Next(4)));
        var plain = Numeric(spec.With(CommonOptions.Demand, "people"), table);
        return new(plain.Spec, [.. plain.Inputs, NumberColumn.Of(demand, 1)], set =>
            Formulas.Value(spec, table, set, demand)
        );
    }

    private static Case Labels(Random random)
    {
        int[][] labels =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(_ => Enumerable.Range(0, random.Next(9)).Select(_ => random.Next(150)).ToArray()),
        ];
        return new(new("coverage") { Column = "x" }, [RandomConstraint.Labels(labels)], set =>
            set.SelectMany(row => labels[row]).Distinct().Count()
        );
    }

    private static Case Graph(Random random, ObjectiveSpec spec)
    {
        var pairs = Enumerable.Range(0, 120).Select(_ => (random.Next(Rows), random.Next(Rows))).ToHashSet();
        int[][] near =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(a =>
                    Enumerable
                        .Range(0, Rows)
                        .Where(b => a != b && (pairs.Contains((a, b)) || pairs.Contains((b, a))))
                        .ToArray()
                ),
        ];
        return new(spec, [SetColumn.Of(near.Select(row => row.Ids().Select(id => Hashing.Key(id))))], set =>
            spec.Type.Name == "coverage"
                ? set.Union(set.SelectMany(node => near[node])).Count()
                : set.Sum(node =>
                    near[node].Length - (spec.Get(GraphCut.Redundancy) * near[node].Intersect(set).Count())
                )
        );
    }

    private static Case Mixed(Case first, Case second) =>
        new(
            new("mix") { Terms = [first.Spec with { Weight = 2.5 }, second.Spec] },
            [.. first.Inputs, .. second.Inputs],
            set => (2.5 * first.Formula(set)) + second.Formula(set)
        );

    private sealed record Case(ObjectiveSpec Spec, Column[] Inputs, Func<int[], double> Formula);
}
