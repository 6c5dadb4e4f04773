using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;
using Understudy.Summaries;

namespace Understudy.Pipeline;

/// <summary>
/// Makes a summary of what the paper's algorithm kept, the incumbent picks, the rows that rehearsal adds, and the
/// bounds.
/// </summary>
internal sealed class Assembler
{
    /// <summary>
    /// The share of the free room that understudies get before deletions are played. They also get what those leave.
    /// </summary>
    private const double UnderstudiesShare = 0.4;

    private readonly Problem problem;
    private readonly Probes probes;
    private readonly Shortlist shortlist;
    private readonly SampleDrawer samples;
    private readonly RowBlock pool;
    private readonly Dictionary<ulong, int> inPool;
    private readonly Coreset coreset;
    private readonly SortedSet<int> pickable;
    private readonly Instance instance;

    private Assembler(
        Problem problem,
        CoresetRows held,
        Probes probes,
        Shortlist shortlist,
        CancellationToken cancellation
    )
    {
        this.problem = problem;
        this.probes = probes;
        this.shortlist = shortlist;
        samples = new(problem);
        pool = RowBlock.Concat(probes.Rows, shortlist.Rows, held.Rows).Canonical();
        problem.Eligibility.RequireKept(pool, problem.Model.Constraint);
        inPool = pool.Numbering();
        coreset = held.Coreset.Renumber(row => inPool[held.Rows.Keys[row]]);
        instance = Instance.Of(problem, pool, cancellation: cancellation);
        PlaysDeletions =
            problem.Recipe.Rehearse && !(problem.Recipe.PolishEffort > 0 && HasLocalSwaps(instance.Objective));
        var isWarm = PlaysDeletions || (problem.HasCostlySimilarities && problem.Recipe.PolishEffort > 0);
        instance = isWarm ? Instance.Of(problem, pool, warm: true, cancellation) : instance;

        pickable = [.. coreset.Rows, .. instance.Kept, .. QuotaBackupsOf(shortlist.Rows)];
    }

    private Parameters Parameters => problem.Parameters;

    private bool PlaysDeletions { get; }

    public static SummaryContents Assemble(
        Problem problem,
        CoresetRows held,
        Probes probes,
        Shortlist shortlist,
        CancellationToken cancellation
    ) => new Assembler(problem, held, probes, shortlist, cancellation).Assemble();

    /// <summary>
    /// Under graded similarities a pick's swap candidates lie near it, and hardly bear on the others'. Understudies
    /// then do it all.
    /// </summary>
    private static bool HasLocalSwaps(Oracle objective) =>
        objective.Terms.Any(term => term.Oracle is FacilityOracle)
        && objective.Terms.All(term => term.Oracle is FacilityOracle { DemandPoints.LeastInside: null } or ScoreOracle);

    private SummaryContents Assemble()
    {
        var room = problem.Recipe.Rehearse ? Rehearser.Room(Parameters, pickable.Count) : 0;
        var judging = Judging();
        var search = IncumbentPicks(judging);
        pickable.UnionWith(search?.Rows ?? []);
        var hasBackups = search is not null && room > 0 && Parameters.Deletions > 0;
        var relocation =
            hasBackups && !PlaysDeletions && !Annealing.NeedsPenalties(instance)
                ? RelocationOf(search!.Rows)
                : Relocation.None;
        var backups = hasBackups ? new BackupAllocator(search!, Parameters.Deletions, pickable, relocation) : null;
        if (backups is not null && Annealing.NeedsPenalties(instance))
        {
            backups.Fill(pickable.Count + (int)(UnderstudiesShare * (room - pickable.Count)));
            RuleRehearsal.Run(instance.Measured, search!.Rows, Parameters, pickable, room);
        }
        else if (PlaysDeletions)
        {
            backups?.Fill(pickable.Count + (int)(UnderstudiesShare * (room - pickable.Count)));
            new Rehearser(instance with { Kept = [] }, Parameters, pickable, room).Run();
        }
        else if (room > 0)
        {
            // A request for fewer picks starts from greedy's.
            pickable.UnionWith(
                LazyGreedy.Solve(instance.Measured).Concat(relocation.Rows).Take(Math.Max(0, room - pickable.Count))
            );
        }

        backups?.Fill(room);
        return Contents(search is null ? null : IncumbentOf(judging, search.Rows));
    }

    private Relocation RelocationOf(int[] picks) =>
        Relocation.Of(instance.Measured, picks, problem.Model.Constraint.WithSize(2 * picks.Length).Over(pool));

    private IEnumerable<int> QuotaBackupsOf(RowBlock scouted) =>
        QuotaBackups
            .Of(
                problem.Model.Constraint.Over(scouted),
                scouted.AllRows(),
                shortlist.Gains[0],
                scouted.Keys,
                Parameters.Deletions
            )
            .Select(row => inPool[scouted.Keys[row]]);

    private Instance Judging() =>
        problem.Recipe.PolishEffort > 0
        && Subgradient.IsTight(instance)
        && samples.JudgingFit(shortlist.Samples) is { } fit
            ? instance.Over(problem.Recipe.Objective!, fit, pool).Measured
            : instance.Measured;

    /// <summary>Null without polishing. Without rehearsal, they are chosen among the paper's rows.</summary>
    private SearchState? IncumbentPicks(Instance judging)
    {
        var effort = problem.Recipe.PolishEffort;
        if (effort == 0)
        {
            return null;
        }

        var served = IncumbentSearch.RowsOf(problem.Served, pool, instance);
        var among = problem.Recipe.Rehearse ? judging : judging with { Rows = [.. pickable.Union(served).Order()] };
        var solving = instance.Measured with { Rows = among.Rows };
        var solved = new GreedySolver(Parameters.Solver).Solve(solving, new(null, instance.Cancellation)).Picks;
        var probed = Incumbent
            .Of(Array.ConvertAll(probes.Picks, row => inPool[probes.Rows.Keys[row]]))
            .Surviving(among);
        var start = Completion.Best(among, [solved, probed]);
        var polished = IncumbentSearch.Run(among, start, served, Parameters.Rank, effort);
        var picks = Solution.Filled(among, polished, default).Picks;
        return picks.Length == 0 ? null : SearchState.Of(among, picks, picks.Length);
    }

    /// <summary>
    /// Understudies are ranked on the judging sample, but Phase II can only compare values on the reference.
    /// </summary>
    private Incumbent IncumbentOf(Instance judging, int[] picks)
    {
        var depth = Math.Min(Parameters.Deletions + 1, BackupAllocator.Deepest);
        var ranked = Incumbent.Of(judging with { Rows = [.. pickable] }, picks, depth);
        return ranked with { ObjectiveValue = SearchState.Of(instance.Measured, picks, picks.Length).ObjectiveValue };
    }

    private SummaryContents Contents(Incumbent? incumbent)
    {
        int[] bounding = Parameters.Monotone ? [.. probes.Bounding] : [];
        var sets = Array.ConvertAll(bounding, probe =>
            Array.ConvertAll(probes.Sets.ElementAtOrDefault(probe) ?? [], row => inPool[probes.Rows.Keys[row]])
        );
        int[] stored =
        [
            .. pickable,
            .. sets.SelectMany(set => set).Where(row => !pickable.Contains(row)).Distinct().Order(),
        ];
        var numbers = stored.Index().ToDictionary(row => row.Item, row => row.Index);
        var rows = pool.Take(stored);
        var constraint = problem.Model.Constraint.Over(shortlist.Rows);
        StoredBound Bound(int probe, int[] set)
        {
            var gains = new WeightedRows(constraint, shortlist.Gains[probe], shortlist.Rows.Keys);
            bool IsOutside(int row) => !pickable.Contains(inPool[shortlist.Rows.Keys[row]]);
            var bound = StoredBound.Of(
                Array.ConvertAll(set, row => numbers[row]),
                gains,
                IsOutside,
                shortlist.Floors[probe],
                Parameters.Rank
            );
            if (constraint.Rules is { Costs: not null })
            {
                var elsewhere = (
                    shortlist.Floors[probe],
                    CandidateScan.FloorPerCost(Parameters, constraint, gains.Weights)
                );
                var priced = new Knapsack(
                    constraint,
                    shortlist.Rows.AllRows(),
                    gains.Weights,
                    Parameters.Rank,
                    elsewhere
                );
                bound = bound with { Whole = Math.Min(bound.Whole, priced.Heaviest()) };
            }

            return probe < probes.Sets.Length
                ? bound
                : bound with
                {
                    Multipliers = problem.Model.Objective.Over(rows).Trim(probes.Multipliers),
                };
        }

        var reserve = samples.ReserveRows(shortlist.Samples, pool, key =>
            inPool.TryGetValue(key, out var row) && pickable.Contains(row)
        );
        return new(
            problem.WithServed([]),
            rows,
            pickable.Count,
            coreset.Renumber(row => numbers[row]),
            [.. bounding.Zip(sets, Bound)]
        )
        {
            Incumbent = incumbent?.Renumber(row => numbers[row]),
            Holdout = samples.HoldoutFit(shortlist.Samples),
            Reserve =
                reserve.Count == 0
                    ? null
                    : new(
                        reserve,
                        shortlist.Samples.Rows > 0 && reserve.Count + pickable.Count >= shortlist.Samples.Rows
                    ),
        };
    }
}
