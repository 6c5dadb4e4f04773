using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Fixed sets that every row is scored against, in one pass. The first few are growing parts of a good selection, and
/// bound the optimum. The rest are random halves of it: the halves over which a row gains much tell which pick it
/// replaces.
/// </summary>
/// <param name="Rows">The sets' rows.</param>
/// <param name="Sets">The first is empty.</param>
/// <param name="BoundingSets">How many of the sets bound the optimum.</param>
internal sealed record Probes(RowBlock Rows, int[][] Sets, int BoundingSets) : IStorable<Probes>
{
    private const int Halves = 7;

    /// <summary>The empty set alone: each row's own value.</summary>
    public static Probes Alone { get; } =
        new(
            RowBlock.Empty,
            [
                [],
            ],
            1
        );

    public static Probes From(Problem problem, RowBlock pool, CancellationToken cancellation)
    {
        var parameters = problem.Parameters;
        var instance = new Instance(
            problem.Model.Objective.Over(pool),
            problem.Model.Constraint.Over(pool),
            pool.AllRows(),
            parameters.Monotone,
            parameters.Seed,
            cancellation
        );
        var picks = LazyGreedy.Solve(instance);
        var further = parameters.Monotone
            ? LazyGreedy.Solve(instance with { Constraint = new SizeMatroid(2 * picks.Length).Over(pool) })
            : [];
        int[] rows = [.. picks.Union(further)];
        int[] Numbers(IEnumerable<int> some) => [.. some.Select(row => Array.IndexOf(rows, row))];

        int[][] bounding = parameters.Monotone
            ?
            [
                [],
                Numbers(picks[..(picks.Length / 4)]),
                Numbers(picks[..(picks.Length / 2)]),
                Numbers(picks),
                Numbers(further),
            ]
            :
            [
                [],
            ];

        // Every pick is missing from its own choice of about half of the sets.
        var random = new SeededRandom(parameters.Seed, "probes");
        var codes = random.Shuffled(Enumerable.Range(0, 1 << Halves).Where(code => int.PopCount(code) is 3 or 4));
        var halves = Enumerable
            .Range(0, problem.Recipe.Rehearse ? Halves : 0)
            .Select(bit =>
                Enumerable.Range(0, picks.Length).Where(pick => (codes[pick % codes.Length] >> bit & 1) == 0).ToArray()
            );
        return new(pool.Take(rows), [.. bounding, .. halves], bounding.Length);
    }

    public static Probes Read(ByteReader reader)
    {
        var rows = RowBlock.Read(reader);
        return new(rows, reader.List(() => reader.Rows(rows.Count)), reader.Value<int>());
    }

    public Scorer ScorerFor(Problem problem) => problem.Model.Objective.Given(Rows, Sets);

    public void Write(ByteWriter writer)
    {
        Rows.Write(writer);
        writer.List(Sets, set => writer.Array<int>(set));
        writer.Value(BoundingSets);
    }
}
