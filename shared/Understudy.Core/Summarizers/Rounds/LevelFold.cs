using Understudy.Matroids;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Summarizers.Rounds;

/// <summary>
/// The fan-in of a round: lines 6 to 13 of Algorithm 1, for as long as the candidates decide every step.
/// </summary>
internal sealed class LevelFold
{
    private readonly Parameters p;
    private readonly Sweep sweep;
    private readonly Dictionary<int, (int[] Rows, ulong CompleteTo)> lists = [];
    private readonly RowBlock block;
    private readonly GainState state;
    private readonly IndependentSet solution;

    private LevelFold(Problem problem, Sweep sweep, Candidates[] found)
    {
        (p, this.sweep) = (problem.Parameters, sweep);
        block = RowBlock.Concat([sweep.Kept.Rows, .. found.Select(list => list.Rows)]);
        var next = sweep.Kept.Rows.Count;
        foreach (var list in found)
        {
            lists[list.Level] = ([.. Enumerable.Range(next, list.Rows.Count)], list.CompleteTo);
            next += list.Rows.Count;
        }

        state = problem.Model.Objective.Over(block).Start(sweep.Solution);
        solution = problem.Model.Matroid.Over(block).Start(sweep.Solution);
    }

    /// <summary>The sweep after this round, but for its tickets.</summary>
    public static Sweep Run(Problem problem, Sweep sweep, Candidates[] found, int windowEnd) =>
        new LevelFold(problem, sweep, found).Run(windowEnd);

    private Sweep Run(int windowEnd)
    {
        List<Bucket> buckets = [.. sweep.Kept.Coreset.Buckets];
        var (level, draws, fallen) = (sweep.Top, sweep.Draws, new List<int>());
        for (; level >= (IsFull ? sweep.Bottom : windowEnd); level--, draws = 0)
        {
            var (listed, completeTo) = IsFull
                ? ([], ulong.MaxValue)
                : lists.GetValueOrDefault(level, ([], ulong.MaxValue));
            List<int> bucket = [.. listed.Concat(fallen).OrderBy(row => Order(level, row))];
            fallen.Clear();

            // The first row in hash order that still qualifies is a uniform draw.
            while (FindCap(bucket, p.Threshold(level), fallen) && Order(level, bucket[0]) <= completeTo)
            {
                state.Add(bucket[0]);
                solution.Add(bucket[0]);
                bucket.RemoveAt(0);
                draws++;
            }

            if (completeTo < ulong.MaxValue && !IsFull)
            {
                break;
            }

            buckets.Add(new(level, p.Threshold(level), [.. bucket], draws));
        }

        var stalled = level == sweep.Top && draws == sweep.Draws;
        var coreset = sweep.Kept.Coreset with
        {
            Solutions =
            [
                [.. solution.Rows],
            ],
            Buckets = [.. buckets],
        };
        return sweep with
        {
            Kept = new Kept(block, coreset).Compact(),
            Top = level,
            Draws = draws,
            Stalls = stalled ? sweep.Stalls + 1 : 0,
        };
    }

    private bool IsFull => solution.Rows.Count == p.Rank;

    private ulong Order(int level, int row) => Hashing.Order(p.Seed, level, block.Keys[row]);

    /// <summary>
    /// Drops rows that no longer qualify from the front, until cap rows are known to; false if there are fewer.
    /// </summary>
    private bool FindCap(List<int> bucket, double threshold, List<int> fallen)
    {
        bucket.RemoveAll(row => !solution.CanAdd(row));
        var known = 0;
        while (known < Math.Min(p.Cap, bucket.Count))
        {
            int[] batch = [.. bucket.GetRange(known, Math.Min(Math.Max(p.Cap - known, 24), bucket.Count - known))];
            var gains = state.Gains(batch);
            int[] still = [.. batch.Where((_, i) => gains[i] >= threshold)];
            fallen.AddRange(batch.Where((_, i) => gains[i] < threshold));
            bucket.RemoveRange(known, batch.Length);
            bucket.InsertRange(known, still);
            known += still.Length;
        }

        return known >= p.Cap;
    }
}
