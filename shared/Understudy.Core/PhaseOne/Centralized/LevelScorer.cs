using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// One task of a round: scores a level's rows against A in hash order, shard by shard, and refiles those that fell.
/// </summary>
internal sealed class LevelScorer
{
    private readonly Problem problem;
    private readonly SweepState sweep;
    private readonly int level;
    private readonly int windowEnd;
    private readonly int wanted;
    private readonly double firstShare;
    private readonly RowBlock solution;
    private readonly Scorer score;
    private readonly HashSet<ulong> taken;
    private readonly double[] thresholds;
    private readonly List<FiledRows> groups = [];
    private readonly SortedDictionary<int, Candidates> lists = [];

    public LevelScorer(Problem problem, SweepState sweep, int level, int windowEnd, int wanted)
    {
        this.problem = problem;
        this.sweep = sweep;
        this.level = level;
        this.windowEnd = windowEnd;
        this.wanted = wanted;
        firstShare =
            (double)wanted / sweep.Entries.Where(entry => sweep.LevelOf(entry) == level).Sum(entry => entry.Rows);
        solution = sweep.Held.Rows.Take(sweep.Solution);
        score = problem.Model.Objective.Given(solution, [solution.AllRows()]);
        taken = [.. sweep.Held.Rows.Keys];
        thresholds = [.. Enumerable.Range(sweep.Bottom, level - sweep.Bottom + 1).Select(problem.Parameters.Threshold)];
    }

    public Filing Filing => new([.. groups]);

    public Candidates[] Lists => [.. lists.Values];

    public void Score(int shard, RowBlock block, int[] filedRows, CancellationToken cancellation)
    {
        var fits = problem.Model.Fits(solution, block);
        var rows = Array.FindAll(filedRows, row => !taken.Contains(block.Keys[row]) && fits(row));
        var orders = Ranking.Orders(block, rows, problem.Parameters.Seed, level);
        var refiled = new List<(int Row, int Level)>(rows.Length);
        var qualified = new List<int>();
        var completeTo = 0UL;

        // The order is walked in growing stretches, which needs no sort and stops all shards at like points.
        var enough = Math.Max(2, firstShare * filedRows.Length);
        for (var share = 1.25 * firstShare; completeTo < ulong.MaxValue && qualified.Count < enough; share *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            var from = completeTo == 0 ? 0 : completeTo + 1;
            completeTo = share >= 1 ? ulong.MaxValue : (ulong)(share * ulong.MaxValue);
            var stretch = Between(rows, orders, from, completeTo);
            foreach (var (row, gain) in stretch.Zip(score(block, stretch)[0]))
            {
                refiled.Add((row, LevelOf(gain)));
                if (refiled[^1].Level == level)
                {
                    qualified.Add(row);
                }
            }
        }

        var isWhole = refiled.Count == rows.Length;
        Offer(level, block, [.. qualified], isWhole ? ulong.MaxValue : completeTo);
        var unscored = isWhole ? [] : Between(rows, orders, completeTo + 1, ulong.MaxValue);
        foreach (var filed in FiledRows.Of(shard, refiled.Concat(unscored.Select(row => (row, level))), sweep.Bottom))
        {
            groups.Add(filed);

            // The fold gets to a lower level only if it could close this one.
            if (isWhole && filed.Level < level && filed.Level >= windowEnd)
            {
                Offer(filed.Level, block, filed.Rows, ulong.MaxValue);
            }
        }
    }

    private static int[] Between(int[] rows, ulong[] orders, ulong first, ulong last)
    {
        var between = new List<int>();
        for (var i = 0; i < rows.Length; i++)
        {
            if (orders[i] >= first && orders[i] <= last)
            {
                between.Add(rows[i]);
            }
        }

        return [.. between];
    }

    private int LevelOf(double gain) =>
        sweep.Bottom + (Array.BinarySearch(thresholds, gain) is var at && at >= 0 ? at : ~at - 1);

    private void Offer(int to, RowBlock block, int[] rows, ulong completeTo)
    {
        var list = Candidates.Of(to, block, rows, completeTo, problem.Parameters.Seed, wanted);
        lists[to] = lists.TryGetValue(to, out var before)
            ? Candidates.Merge(to, [before, list], problem.Parameters.Seed, wanted)
            : list;
    }
}
