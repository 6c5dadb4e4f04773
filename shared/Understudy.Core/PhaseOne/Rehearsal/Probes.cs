using Understudy.Bounds;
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

    /// <summary>The pool that they are chosen from is only a first guess, so a share of the effort will do.</summary>
    private const double ShareOfEffort = 0.3;

    /// <summary>For the same reason, it has only as many wide rows as have so many similarities…</summary>
    private const int MostSimilarities = 10_000_000;

    /// <summary>…or so many for each pick.</summary>
    private const int RowsForEachPick = 8;

    /// <summary>The empty set alone: each row's own value.</summary>
    public static Probes Alone { get; } =
        new(
            RowBlock.Empty,
            [
                [],
            ],
            1
        );

    /// <summary>The good selection, if it is polished.</summary>
    public int[] Picks { get; init; } = [];

    /// <summary>If there are any, rows are scored at them too, after the sets.</summary>
    public Multipliers[] Multipliers { get; init; } = [];

    /// <summary>How many gains each row gets.</summary>
    public int Count => Sets.Length + (Multipliers.Length > 0 ? 1 : 0);

    /// <summary>The places of those gains that bound the optimum.</summary>
    public IEnumerable<int> Bounding =>
        Enumerable.Range(0, Count).Where(probe => probe < BoundingSets || probe == Sets.Length);

    public static Probes From(Problem problem, RowBlock candidates, CancellationToken cancellation)
    {
        // The pool keeps every probe's row, and so notices when a later row replaces one. It keeps no row that cannot
        // be picked.
        var pool = candidates.Where(problem.CanPick(candidates).Invoke);
        if (pool.Count == 0)
        {
            return Alone;
        }

        var effort = problem.Recipe.Rehearse || problem.Parameters.Monotone ? problem.Recipe.PolishEffort : 0;
        pool = effort > 0 && problem.HasCostlySimilarities ? Affordable(problem, pool) : pool;
        var instance = Instance.Of(problem, pool, problem.HasCostlySimilarities, cancellation);
        var picks = Completion.Greedy(effort > 0 ? instance.Measured : instance);
        Multipliers[] multipliers = [];
        if (effort > 0 && picks.Length > 0)
        {
            var served = IncumbentSearch.RowsOf(problem.Served, pool, instance);
            picks = IncumbentSearch.Run(instance.Measured, picks, served, picks.Length, ShareOfEffort * effort);
            multipliers = Subgradient.Suits(instance)
                ? Subgradient.Run(SearchState.Of(instance.Measured, picks, picks.Length), instance.Rows, effort / 2)
                : [];
        }

        var bounding = BoundingSetsOf(
            instance,
            picks,
            isDualTight: multipliers.Length > 0 && Subgradient.IsTight(instance)
        );
        int[] rows = [.. picks.Union(bounding.SelectMany(set => set))];
        var numbers = rows.Index().ToDictionary(row => row.Item, row => row.Index);
        int[][] sets =
        [
            .. bounding.Select(set => Array.ConvertAll(set, row => numbers[row])),
            .. HalvesOf(problem, picks.Length),
        ];
        return new(pool.Take(rows), sets, bounding.Length)
        {
            Picks = effort > 0 ? [.. Enumerable.Range(0, picks.Length)] : [],
            Multipliers = multipliers,
        };
    }

    public static Probes Read(ByteReader reader)
    {
        if (Sections.TryRead(reader) is not { } sections)
        {
            return ReadSets(reader);
        }

        var sets = sections.Required("SETS", ReadSets);
        return sets with
        {
            Picks = sections.Required("PICKS", part => part.Rows(sets.Rows.Count)),
            Multipliers = sections.Required("PRICES", part => part.List(() => Objectives.Multipliers.Read(part))),
        };
    }

    /// <param name="withEmptySet">Whether to score the first set too.</param>
    public Scorer ScorerFor(Problem problem, bool withEmptySet)
    {
        var areHalves = !withEmptySet && BoundingSets == 1;
        var trial = new Trial(Rows, withEmptySet ? Sets : Sets[1..])
        {
            Multipliers = Multipliers,
            Picks = areHalves ? Picks : [],
        };

        // An unpolished summary is the same on every processor, but for near ties.
        return trial.Lists == 0 ? (_, _) => []
            : problem.Recipe.PolishEffort > 0 ? problem.Model.Objective.Screening(trial)
            : problem.Model.Objective.Given(Rows, trial.Sets);
    }

    public void Write(ByteWriter writer) =>
        Sections.Write(
            writer,
            ("SETS", WriteSets),
            ("PICKS", part => part.Array<int>(Picks)),
            ("PRICES", part => part.List(Multipliers, multipliers => multipliers.Write(part)))
        );

    /// <summary>
    /// The pool is in a random order, and its first rows are as good a guess as any, unless a few rows stand out by
    /// another term or are needed for a minimum.
    /// </summary>
    private static RowBlock Affordable(Problem problem, RowBlock pool)
    {
        if (problem.Recipe.Objective!.Leaves().Count() > 1 || problem.Recipe.Constraint.HasMinimums)
        {
            return pool;
        }

        var count = Math.Max(RowsForEachPick * problem.Parameters.Rank, MostSimilarities / problem.Fit.Reference.Count);
        HashSet<ulong> pinned = [.. problem.Eligibility.Kept, .. problem.Served];
        return pool.Where(row => row < count || pinned.Contains(pool.Keys[row]));
    }

    private static int[][] BoundingSetsOf(Instance instance, int[] picks, bool isDualTight)
    {
        if (!instance.Monotone || isDualTight)
        {
            return
            [
                [],
            ];
        }

        var further = LazyGreedy.Solve(instance with { Constraint = new SizeMatroid(2 * picks.Length) });
        return
        [
            [],
            picks[..(picks.Length / 4)],
            picks[..(picks.Length / 2)],
            picks,
            further,
        ];
    }

    /// <summary>Every pick is missing from its own choice of about half of the sets.</summary>
    private static IEnumerable<int[]> HalvesOf(Problem problem, int picks)
    {
        var random = new SeededRandom(problem.Parameters.Seed, "probes");
        var codes = random.Shuffled(Enumerable.Range(0, 1 << Halves).Where(code => int.PopCount(code) is 3 or 4));
        return Enumerable
            .Range(0, problem.Recipe.Rehearse ? Halves : 0)
            .Select(bit =>
                Enumerable.Range(0, picks).Where(pick => (codes[pick % codes.Length] >> bit & 1) == 0).ToArray()
            );
    }

    private static Probes ReadSets(ByteReader reader)
    {
        var rows = RowBlock.Read(reader);
        return new(rows, reader.List(() => reader.Rows(rows.Count)), reader.Value<int>());
    }

    private void WriteSets(ByteWriter writer)
    {
        Rows.Write(writer);
        writer.List(Sets, set => writer.Array<int>(set));
        writer.Value(BoundingSets);
    }
}
