using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// Scores rows against the probes and keeps a <see cref="Shortlist"/>. Each rule for keeping a row takes the same rows
/// from the parts' shortlists as from the whole, so the result does not depend on the shards.
/// </summary>
/// <param name="singles">
/// Of an earlier pass over the empty set. It has every row that matters by its own value, and its floor stands for the
/// others, which here get 0.
/// </param>
internal sealed class CandidateScan(Problem problem, Probes probes, Shortlist? singles = null)
{
    private const int SampleRows = 3072;

    private readonly Lazy<Scorer> score = new(() => probes.ScorerFor(problem, withEmptySet: singles is null));
    private readonly Dictionary<ulong, int> amongSingles = singles?.Rows.Numbering() ?? [];
    private readonly HashSet<ulong> pinned = [.. probes.Rows.Keys, .. problem.Eligibility.Kept, .. problem.Served];
    private readonly SampleDrawer samples = new(problem);

    /// <summary>
    /// Enough of the best rows that some are left outside the summary; at least the paper's V_d and Δ.
    /// </summary>
    private int BestRows => BestRowsOf(problem.Parameters);

    private int LeaderRows => Math.Clamp(12 * (problem.Parameters.Rank + problem.Parameters.Deletions), 1536, 32_768);

    /// <summary>No row outside a pool gains more per cost than this.</summary>
    /// <param name="gains">Of the pool's rows, over a probe that bounds.</param>
    public static double FloorPerCost(Parameters parameters, Feasibility constraint, double[] gains) =>
        gains
            .Select((gain, row) => constraint.PerCost(row, gain))
            .OrderDescending()
            .ElementAtOrDefault(BestRowsOf(parameters) - 1);

    /// <summary>The rows of a block that can be picked, with their gains.</summary>
    public Shortlist Score(RowBlock block, out int[] rows)
    {
        rows = Array.FindAll(block.AllRows(), problem.CanPick(block));
        var pickable = rows.Length == block.Count ? block : block.Take(rows);
        var gains = score.Value(block, rows);
        var floors = new double[probes.Count];
        if (singles is null)
        {
            return new(pickable, gains, floors);
        }

        double Alone(ulong key) => amongSingles.TryGetValue(key, out var row) ? singles.Gains[0][row] : 0;
        floors[0] = singles.Floors[0];
        return new(pickable, [Array.ConvertAll(pickable.Keys, Alone), .. gains], floors);
    }

    /// <param name="blocks">None is empty.</param>
    public Shortlist Add(Shortlist before, IReadOnlyList<RowBlock> blocks, CancellationToken cancellation)
    {
        var scored = new List<Shortlist>();
        foreach (var block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            scored.Add(Score(block, out _));
        }

        return Merge(before, Shortlist.Concat(scored) with { Samples = samples.Draw(RowBlock.Concat(blocks)) });
    }

    /// <param name="second">Need not have been cut.</param>
    public Shortlist Merge(Shortlist first, Shortlist second) =>
        second.Gains.Length == 0 ? first
        : first.Gains.Length == 0 ? Cut(second)
        : Cut(
            Shortlist.Concat([first, second]) with
            {
                Samples = second.Samples.Rows == 0 ? first.Samples : samples.Merge(first.Samples, second.Samples),
            }
        );

    private Shortlist Cut(Shortlist all)
    {
        var kept = new bool[all.Rows.Count];
        foreach (var row in Wanted(all, problem.Model.Constraint.Over(all.Rows)))
        {
            kept[row] = true;
        }

        var floors = all.Floors.ToArray();
        for (var probe = 0; probe < floors.Length; probe++)
        {
            for (var row = 0; row < kept.Length; row++)
            {
                floors[probe] = kept[row] ? floors[probe] : Math.Max(floors[probe], all.Gains[probe][row]);
            }
        }

        return all.Take(Array.FindAll(all.Rows.AllRows(), row => kept[row])) with
        {
            Floors = floors,
        };
    }

    private static int BestRowsOf(Parameters parameters) => (2 * (parameters.Rank + parameters.Deletions)) + 128;

    private IEnumerable<int> Wanted(Shortlist all, Feasibility constraint)
    {
        var keys = all.Rows.Keys;
        var rows = all.Rows.AllRows();
        var hasBudget = constraint.Rules?.Costs is not null;
        double[] PerCost(double[] gains) => Array.ConvertAll(rows, row => constraint.PerCost(row, gains[row]));

        var wanted = rows.Where(row => pinned.Contains(keys[row]));
        foreach (var gains in probes.Bounding.Select(probe => all.Gains[probe]))
        {
            wanted = wanted
                .Concat(Ranking.Descending(gains, keys, BestRows).Take(BestRows))
                .Concat(constraint.Relaxations.SelectMany(matroid => matroid.Basis(Ranking.Descending(gains, keys))));
            if (hasBudget)
            {
                wanted = wanted.Concat(Ranking.Descending(PerCost(gains), keys, BestRows).Take(BestRows));
            }
        }

        wanted = wanted.Concat(QuotaBackups.Of(constraint, rows, all.Gains[0], keys, problem.Parameters.Deletions));

        if (!problem.Recipe.Rehearse)
        {
            return wanted;
        }

        var (roles, worth) = Roles(
            probes.Sets.Length > probes.BoundingSets
                ? all.Gains[probes.BoundingSets..probes.Sets.Length]
                : all.Gains[..1]
        );
        var kinds = Array.ConvertAll(rows, constraint.Kind);
        return wanted
            .Concat(Ranking.First(all.Rows, rows, problem.Parameters.Seed, Ranking.Sample, SampleRows))
            .Concat(Leaders(roles, worth, keys, LeaderRows))
            .Concat(Leaders(kinds, worth, keys, constraint is Matroid ? LeaderRows / 2 : 2 * LeaderRows))
            .Concat(hasBudget ? Leaders(roles, PerCost(worth), keys, LeaderRows) : []);
    }

    private static IEnumerable<int> Leaders(ulong[] cells, double[] worth, ulong[] keys, int most) =>
        cells.AsSpan().ContainsAnyExcept(cells.FirstOrDefault())
            ? Ranking.Leaders(cells, worth, keys, most)
            : Ranking.Descending(worth, keys, most).Take(most);

    /// <summary>
    /// A row's role is the set of halves over which it gains more than midway; its worth is its mean gain over those.
    /// </summary>
    private static (ulong[] Roles, double[] Worth) Roles(double[][] halves)
    {
        var roles = new ulong[halves[0].Length];
        var worth = new double[halves[0].Length];
        for (var row = 0; row < roles.Length; row++)
        {
            var least = double.MaxValue;
            var most = double.MinValue;
            foreach (var gains in halves)
            {
                least = Math.Min(least, gains[row]);
                most = Math.Max(most, gains[row]);
            }

            for (var half = 0; half < halves.Length; half++)
            {
                if (halves[half][row] >= (least + most) / 2)
                {
                    roles[row] |= 1UL << half;
                    worth[row] += halves[half][row];
                }
            }

            worth[row] /= ulong.PopCount(roles[row]);
        }

        return (roles, worth);
    }
}
