using Understudy.Constraints;
using Understudy.Core.Tests.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Core.Tests.Solvers;

/// <summary>Rows with an objective and a constraint, small enough to try every independent set.</summary>
internal sealed class Sample
{
    public Sample(ObjectiveSpec spec, Column[] inputs, RandomConstraint constraint)
    {
        Block = RandomConstraint.Block(inputs[0].Count, [.. inputs, .. constraint.Inputs]);
        Recipe = new() { Objective = spec, Constraint = constraint.Spec };
        Objective = spec.Create(ObjectiveFit.Of(spec, Block, Block.Count, []));
        Matroid = (IMatroid)ConstraintTypes.Create(constraint.Spec, inputs.Length);
        (Oracle, Allows) = (Objective.Over(Block), constraint.Definition);
    }

    public static string[] MonotoneKinds { get; } = ["coverage", "facility", "features", "log-det", "score", "mix"];

    public static string[] Kinds { get; } = [.. MonotoneKinds, "link-cut", "cosine-cut"];

    public RowBlock Block { get; }

    public Recipe Recipe { get; }

    public IObjective Objective { get; }

    public bool IsMonotone => Recipe.Objective!.IsMonotone;

    public IMatroid Matroid { get; }

    public Oracle Oracle { get; }

    public Func<IReadOnlyList<int>, bool> Allows { get; }

    public static Sample Random(string objective, string constraint, int rows, int size, int seed)
    {
        var random = new Random(seed);
        var (spec, inputs) = RandomObjective(objective, rows, random);
        return new(spec, inputs, RandomConstraint.Of(constraint, rows, size, random));
    }

    /// <summary>At most <paramref name="size"/> rows, and one of each group if there are groups.</summary>
    public static RandomConstraint OneEach(int size, int[]? groups = null) =>
        groups is null
            ? RandomConstraint.Of("size", 0, size, new(0))
            : new(
                new() { Size = size, Quotas = [new("group", 1, new Dictionary<string, int>())] },
                [RandomConstraint.Groups(groups)],
                set => set.Count <= size && set.DistinctBy(row => groups[row]).Count() == set.Count
            );

    public static Sample OfScores(double[] scores, RandomConstraint constraint) =>
        new(new("score") { Column = "x" }, [NumberColumn.Of(scores, 1)], constraint);

    public static Sample OfCovers(IEnumerable<int[]> covers, RandomConstraint constraint) =>
        new(new("coverage") { Column = "x" }, [RandomConstraint.Labels(covers)], constraint);

    public double Value(IEnumerable<int> rows) => Oracle.Start([.. rows]).Value;

    public Instance Instance(long seed = 0, IEnumerable<int>? deleted = null) =>
        new(Oracle, Matroid.Over(Block), [.. Block.AllRows().Except(deleted ?? [])], IsMonotone, seed);

    public Parameters Parameters(
        Algorithm algorithm,
        int deletions,
        double epsilon,
        long seed,
        Solver? solver = null
    ) =>
        new(algorithm, Matroid.Over(Block).Basis(Block.AllRows()).Length, deletions, epsilon, IsMonotone, solver, seed);

    /// <summary>Every independent set, the most valuable first.</summary>
    public (int[] Rows, double Value)[] AllSets()
    {
        List<int[]> sets =
        [
            [],
        ];
        foreach (var row in Block.AllRows())
        {
            sets.AddRange([.. sets.Select(set => (int[])[.. set, row]).Where(set => Allows(set))]);
        }

        return [.. sets.Select(set => (Rows: set, Value: Value(set))).OrderByDescending(set => set.Value)];
    }

    public static (ObjectiveSpec Spec, Column[] Inputs) RandomObjective(string kind, int rows, Random random)
    {
        return kind switch
        {
            "coverage" => (
                new("coverage") { Column = "x" },
                [RandomConstraint.Labels(Enumerable.Range(0, rows).Select(_ => Things()))]
            ),
            "facility" => (new("facility-location") { Columns = ["x"], Metric = Metric.Euclidean }, [Numbers(2)]),
            "features" => (new("feature-based") { Columns = ["x"] }, [Numbers(5)]),
            "log-det" => (new("log-det") { Columns = ["x"], Metric = Metric.Euclidean }, [Numbers(2)]),
            "score" => (new("score") { Column = "x" }, [Numbers(1)]),
            "cosine-cut" => (
                new ObjectiveSpec("graph-cut") { Columns = ["x"], Metric = Metric.Cosine }.With(GraphCut.Redundancy, 1),
                [Numbers(3)]
            ),
            "link-cut" => (new ObjectiveSpec("graph-cut").With(GraphCut.Redundancy, 1), [Links()]),
            _ => Mixed(RandomObjective("facility", rows, random), RandomObjective("coverage", rows, random)),
        };

        int[] Things() => [.. Enumerable.Range(0, random.Next(1 << random.Next(1, 6))).Select(_ => random.Next(60))];

        Column Numbers(int width) =>
            NumberColumn.Of([.. Enumerable.Range(0, rows * width).Select(_ => Math.Pow(random.Next(8), 2))], width);

        Column Links()
        {
            var links = Enumerable
                .Range(0, 3 * rows)
                .Select(_ => (From: random.Next(rows), To: random.Next(1 + random.Next(rows))))
                .ToList();
            var neighbours = links
                .Concat(links.Select(link => (From: link.To, To: link.From)))
                .Where(link => link.From != link.To)
                .ToLookup(link => link.From, link => Hashing.Key($"{link.To}"));
            return SetColumn.Of(Enumerable.Range(0, rows).Select(row => neighbours[row]));
        }

        static (ObjectiveSpec, Column[]) Mixed(
            (ObjectiveSpec Spec, Column[] Inputs) one,
            (ObjectiveSpec Spec, Column[] Inputs) other
        ) =>
            (
                new("mix") { Terms = [one.Spec with { Weight = 0.01 }, other.Spec with { Weight = 3 }] },
                [.. one.Inputs, .. other.Inputs]
            );
    }
}
