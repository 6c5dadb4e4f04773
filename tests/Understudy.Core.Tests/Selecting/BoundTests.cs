using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Objectives;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Selecting;
using Understudy.Summaries;

namespace Understudy.Core.Tests.Selecting;

/// <summary><c>atLeast</c> and <c>costFloor</c> against every allowed set, however the rows came and went.</summary>
public class BoundTests
{
    public static TheoryData<string> Objectives => [.. Sample.MonotoneKinds, "cosine-cut"];

    [Theory]
    [InlineData("euclidean", false, null)]
    [InlineData("euclidean", true, null)]
    [InlineData("distance", true, null)]
    [InlineData("geo", true, null)]
    [InlineData("distance", true, 4.5)]
    [InlineData("precomputed", false, null)]
    [InlineData("precomputed", false, 3.0)]
    public void Bounds_WithDemandRadiusDeletionsAndErasure_NeverOverstate(string metric, bool hasDemand, double? radius)
    {
        var tight = 0;
        for (var seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            var places = new Places(metric, hasDemand, radius, random, RandomConstraint.Kinds[seed % 4]);
            var recipe = places.Recipe with
            {
                Deletions = random.Next(3),
                Rehearse = seed % 3 != 0,
                Algorithm = (Algorithm)(seed / 4 % 4),
                Reserve = seed % 5,
                Seed = seed,
            };
            var summary = Data.Summarize(places.Block, recipe);
            var erased = new HashSet<int>();
            for (var step = 0; step < 4; step++)
            {
                HashSet<int> gone = [.. erased, .. summary.Select().Numbers().Where(_ => random.Next(4) < step)];
                var options = new SelectOptions { Exclude = gone.Ids(), Size = step == 2 ? 1 : null };

                tight += places.Check(summary.Select(options), erased, gone, options.Size) ? 1 : 0;
                places.Check(Engine.SelectAll([places.Block], recipe, options, default), [], gone, options.Size);
                erased.UnionWith([.. summary.Select().Numbers().Take(seed % 2), random.Next(1, places.Block.Count)]);
                erased.Remove(0);
                summary = Summary.FromBytes(summary.Erase(erased.Ids()).ToBytes());
            }
        }

        Assert.InRange(tight, 15, 96);
    }

    /// <summary>
    /// A pipe and a resumed stream both fix f on the first rows, and then meet more rows and old ids.
    /// </summary>
    [Theory]
    [MemberData(nameof(Objectives))]
    public void AtLeast_OfAStreamThatOutgrowsItsFirstRowsOrRepeatsIds_NeverOverstates(string objective)
    {
        for (var seed = 0; seed < 36; seed++)
        {
            var random = new Random(seed);
            var constraint = RandomConstraint.Kinds[seed % 4] is "quotas" ? "size" : RandomConstraint.Kinds[seed % 4];
            var sample = Sample.Random(objective, constraint, 14, random.Next(1, 5), seed);
            var stale = Sample
                .Random(objective, constraint, 14, 1, seed + 100)
                .Block.Where(row => seed % 2 == 0 && row < 5);
            var stream = RowBlock.Concat(stale, sample.Block);
            var head = stream.Where(row => row < 3 + (seed % 5));
            var recipe = sample.Recipe with
            {
                Objective = sample.Recipe.Objective!.With(GraphCut.Redundancy, 0.5),
                Algorithm = (Algorithm)(1 + (seed % 3)),
                Deletions = random.Next(2),
                Rehearse = seed % 5 != 0,
                Epsilon = 0.9,
                Seed = seed,
            };
            var surveyor = new Surveyor(recipe, null);
            var survey = surveyor.Add(Surveyor.Nothing, head);
            var start = StreamCheckpoint.Start(
                surveyor.Fit(survey, recipe.Constraint.MostPicks),
                survey.Sample,
                default
            );
            var end = BytesWorkspace
                .Cut(stream, 1 + (seed % 3), random)
                .Aggregate(start, (checkpoint, block) => checkpoint.Feed([block], default));
            var summary = Summary.Of(end.Finish(default));
            var sets = sample.AllSets();
            HashSet<int> gone = [];
            for (var step = 0; step < 4; step++)
            {
                var f = summary.Contents.Problem.Model.Objective.Over(sample.Block);
                var best = sets.Where(set => !gone.Overlaps(set.Rows)).Max(set => f.Start(set.Rows).Value);

                var answer = summary.Select(gone.Ids());

                Assert.True(
                    answer.AtLeast * best <= Math.Max(0, f.Start(answer.Numbers()).Value) + (1e-5 * best),
                    $"seed {seed}, step {step}"
                );
                Assert.Equal(recipe.Objective.SumsOverReference, answer.Estimated);
                gone.UnionWith([.. answer.Numbers().Take(2), random.Next(14)]);
                summary = step % 2 == 0 ? summary.Erase(gone.Ids()) : summary;
            }
        }
    }

    [Theory]
    [InlineData(Algorithm.Streaming)]
    [InlineData(Algorithm.Exchange)]
    [InlineData(Algorithm.Cascade)]
    public void AtLeast_WhenARowIsReplacedWithinOneBatch_ForgetsTheEarlierRow(Algorithm algorithm)
    {
        int[][] words =
        [
            [.. Enumerable.Range(0, 1000)],
            .. Enumerable.Range(1, 5000).Select(row => Enumerable.Range(row % 10 * 100, 100).ToArray()),
        ];
        var recipe = new Recipe
        {
            Objective = new("coverage") { Column = "x" },
            Constraint = new() { Size = 5 },
            Algorithm = algorithm,
            Rehearse = false,
            Seed = 1,
        };
        RowBlock[] stream =
        [
            Data.Block(RandomConstraint.Labels(words)),
            Data.Block(
                RandomConstraint.Labels([
                    [0],
                ])
            ),
        ];
        var summary = Engine.SummarizeStream(() => stream, canReopen: false, recipe, _ => { }, null, default);

        var answer = summary.Select(summary.Ids.Except([summary.Ids.First(id => id != "0")]));

        Assert.Equal(100, answer.Value);
        Assert.InRange(answer.AtLeast!.Value, 0, 100 / 500.0);
    }

    [Fact]
    public void GraphCut_ThroughAPipeWhoseLaterRowsAreUnlikeItsFirst_TakesNoLossAndCountsWhatARowMayLose()
    {
        var rows = Data.Block(
            NumberColumn.Of([.. Enumerable.Range(0, 9000).SelectMany(row => row < 4096 ? (double[])[1, 0] : [0, 1])], 2)
        );
        var cut = new ObjectiveSpec("graph-cut") { Columns = ["x"], Metric = Metric.Cosine };
        var recipe = new Recipe
        {
            Objective = cut,
            Constraint = new() { Size = 4 },
            Algorithm = Algorithm.Cascade,
            Seed = 1,
        };
        var summary = Engine.SummarizeStream(() => [rows], canReopen: false, recipe, _ => { }, null, default);

        var answer = summary.Select(Enumerable.Range(1, 4095).Ids().Except([summary.Ids.MinBy(int.Parse)!]));

        Assert.All(answer.Items, pick => Assert.True(pick.Gain >= 0));
        Assert.True(answer.Estimated);
        Assert.NotEqual(0, summary.Contents.Problem.Model.Objective.Over(rows).WorstLoss(8999, 3));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void AtLeast_FromTheStaleGainsThatLargeDataUses_NeverOverstates(string objective)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var sample = Sample.Random(objective, RandomConstraint.Kinds[seed % 4], 14, 4, seed);
            var recipe = sample.Recipe with
            {
                Objective = sample.Recipe.Objective!.With(GraphCut.Redundancy, 0.5),
                Polish = seed % 2,
                PlanLimits = new() { Cycles = 1000 },
                Seed = seed,
            };
            var source = AllRowsSource.Of(Engine.Fit([sample.Block], recipe), sample.Block);
            var best = sample
                .AllSets()
                .Where(set => !set.Rows.Contains(3))
                .Max(set => source.All.Objective.Start(set.Rows).Value);

            var answer = Selector.Select(source, Request.Of(new() { Exclude = ["3"] }), default);

            Assert.InRange(answer.AtLeast!.Value * best, 0.25 * answer.Value, answer.Value * (1 + 1e-5));
        }
    }

    /// <summary>A few rows to serve, judged in plain arithmetic.</summary>
    private sealed class Places
    {
        private const int Count = 13;

        private readonly double[][] table;
        private readonly double[] demand;
        private readonly int[][] sets;

        public Places(string metric, bool hasDemand, double? radius, Random random, string constraint)
        {
            var spec = (Data.Euclidean with { Metric = Names.Parse<Metric>(metric) })
                .With(FacilityLocation.Within, radius)
                .With(CommonOptions.Demand, hasDemand ? "people" : null);
            var width = spec.Metric == Metric.Precomputed ? 9 : 2;
            table =
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(_ => Enumerable.Range(0, width).Select(_ => Math.Pow(random.Next(8), 2)).ToArray()),
            ];
            demand =
            [
                .. table.Select((_, row) => hasDemand && row > 0 ? random.Next(3) * Math.Pow(10, random.Next(3)) : 1),
            ];
            var rules = RandomConstraint.Of(constraint, Count, random.Next(1, 5), random);
            Column[] inputs =
            [
                NumberColumn.Of([.. table.SelectMany(row => row)], width),
                .. hasDemand ? [NumberColumn.Of(demand, 1)] : Array.Empty<Column>(),
            ];
            Block = Data.Block([.. inputs, .. rules.Inputs]);
            Recipe = new() { Objective = spec, Constraint = rules.Spec };
            sets = [.. Sample.OfScores(demand, rules).AllSets().Select(set => set.Rows).Where(set => set.Length > 0)];
        }

        public RowBlock Block { get; }

        public Recipe Recipe { get; }

        /// <returns>Whether the answer is proven to within a twentieth.</returns>
        public bool Check(Answer answer, HashSet<int> erased, HashSet<int> gone, int? size)
        {
            var spec = Recipe.Objective!;
            double[] left = [.. demand.Select((weight, row) => erased.Contains(row) ? 0 : weight)];
            int[][] allowed = [.. sets.Where(set => !gone.Overlaps(set) && set.Length <= (size ?? Count))];
            var best = allowed.Select(set => Formulas.Value(spec, table, set, left)).Append(0).Max();

            Assert.False(answer.Estimated);
            Assert.Equal(Formulas.Value(spec, table, answer.Numbers(), left), answer.Value, 1e-4 * (1 + best));
            Assert.True(
                answer.AtLeast * best <= answer.Value + (1e-5 * best),
                $"{answer.AtLeast} of {best} is more than {answer.Value}"
            );
            if (spec.Get(FacilityLocation.Within) is not null || answer.Items.Count == 0)
            {
                Assert.Null(answer.Cost);
                return answer.AtLeast > 0.95;
            }

            Assert.Equal(CostOf(answer.Numbers(), left), answer.Cost!.Value, 1e-2);
            Assert.InRange(answer.CostFloor!.Value, 0, allowed.Min(set => CostOf(set, left)) * (1 + 1e-6));
            return answer.CostFloor > 0.95 * answer.Cost;
        }

        private double CostOf(int[] set, double[] weights)
        {
            var metric = Recipe.Objective!.Metric;
            if (metric == Metric.Precomputed)
            {
                return table[0].Select((_, column) => set.Min(pick => table[pick][column])).Average();
            }

            var points = Formulas.Points(Recipe.Objective, table);
            var squares = points.Select(point => set.Min(pick => Formulas.Squared(point, points[pick])));
            return squares
                    .Select((square, row) => weights[row] * (metric == Metric.Euclidean ? square : Math.Sqrt(square)))
                    .Sum() / weights.Sum();
        }
    }
}
