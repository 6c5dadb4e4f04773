using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// One task of a round: scores a level's rows against A in hash order, segment by segment, until enough of them
/// qualify. A segment that it had to read to the end is filed anew, each row under the level of its last gain.
/// </summary>
internal sealed class LevelScorer
{
    /// <summary>The first stretch is a little longer than it need be if every row qualifies.</summary>
    private const double Margin = 1.25;

    private readonly Problem problem;
    private readonly SweepState sweep;
    private readonly int level;
    private readonly int windowEnd;
    private readonly int wanted;
    private readonly int surplus;
    private readonly bool isHighest;
    private readonly BucketWriter buckets;
    private readonly double firstShare;
    private readonly RowBlock solution;
    private readonly Scorer score;
    private readonly Scorer? bound;
    private readonly HashSet<ulong> taken;
    private readonly double[] thresholds;
    private readonly List<BucketSegment> leftAlone = [];
    private readonly SortedDictionary<int, Candidates> lists = [];

    public LevelScorer(Problem problem, SweepState sweep, int level, int windowEnd, int wanted, BucketWriter buckets)
    {
        this.problem = problem;
        this.sweep = sweep;
        this.level = level;
        this.windowEnd = windowEnd;
        surplus = sweep.Surplus(level, wanted);
        this.wanted = wanted * surplus;
        this.buckets = buckets;
        isHighest = level == sweep.Segments.Max(sweep.LevelOf);
        firstShare = (double)wanted / sweep.RowsOf(level);
        solution = sweep.Held.Rows.Take(sweep.Solution);
        var objective = problem.Model.Objective;
        score = objective.Given(solution, [solution.AllRows()]);
        bound = objective.HasQuickBounds ? objective.Screening(new(solution, [solution.AllRows()])) : null;
        taken = [.. sweep.Held.Rows.Keys];
        thresholds = [.. Enumerable.Range(sweep.Bottom, level - sweep.Bottom + 1).Select(problem.Parameters.Threshold)];
    }

    public Findings Finish() => new([.. lists.Values], [.. leftAlone, .. buckets.Finish()]);

    public void Score(BucketSegment segment, Func<string, Filing> read, CancellationToken cancellation)
    {
        var groups = new List<Group>();
        var partsRead = 0;

        // A segment from a level above is cut along another order, and any of its parts may hold the first row.
        ulong ReadTo() => segment.Level == level ? segment.EndOf(partsRead - 1) : ulong.MaxValue;
        void ReadOn()
        {
            do
            {
                var filed = read(segment.FilingName(partsRead++)).Groups;
                groups.AddRange(filed.Where(rows => rows.Level == segment.Level).Select(Open));
            } while (segment.Level != level && partsRead < segment.Parts);
        }

        // Draws from the top level would outdate what a lower one learns, so that one leaves most of a large segment
        // alone.
        var parts = isHighest || segment.Level != level ? segment.Parts : Math.Max(1, segment.Parts - 1);

        // The order is walked in growing stretches, which needs no sort and stops all segments at like points.
        var enough = Math.Max(2, firstShare * segment.Rows);
        var share = Margin * firstShare;
        var qualified = 0;
        var completeTo = 0UL;

        // A part that has been read is used: the last is most of a large segment, and is scored whole to be filed anew.
        bool GoesOn() =>
            completeTo == ReadTo()
                ? partsRead < parts && qualified < enough
                : (partsRead == segment.Parts && segment.Parts > 1) || qualified < enough * surplus;

        do
        {
            cancellation.ThrowIfCancellationRequested();
            var from = partsRead == 0 ? 0 : completeTo + 1;
            if (partsRead == 0 || completeTo == ReadTo())
            {
                ReadOn();
            }

            var goal = share >= 1 ? ulong.MaxValue : (ulong)(share * ulong.MaxValue);
            completeTo = Math.Min(goal, ReadTo());
            share *= completeTo == goal ? 2 : 1;
            var found = new int[groups.Count];
            var isSurplus = qualified >= enough;
            Threads.For(groups.Count, group => found[group] = ScoreStretch(groups[group], from, completeTo, isSurplus));
            qualified += found.Sum();
        } while (GoesOn());

        var isWhole = partsRead == segment.Parts && groups.All(group => group.Orders.All(order => order <= completeTo));
        Offer(groups, isWhole ? ulong.MaxValue : completeTo);
        if (partsRead < segment.Parts)
        {
            leftAlone.Add(segment);
            return;
        }

        groups.ForEach(group => buckets.Add(group.Block, group.Rows, group.Levels, sweep.Bottom));
        buckets.Count(segment.Rows, (long)segment.Rows * segment.RowBytes);
    }

    private Group Open(FiledRows filed)
    {
        var block = filed.Block;
        var rows = problem.Model.Fitting(
            solution,
            block,
            Array.FindAll(filed.Rows, row => !taken.Contains(block.Keys[row]))
        );
        return new(
            block,
            rows,
            Ranking.Orders(block, rows, problem.Parameters.Seed, level),
            [.. rows.Select(_ => level)],
            problem.Recipe.Constraint.Budget is null ? null : problem.Model.Constraint.Over(block)
        );
    }

    /// <summary>Finds the levels of the rows between two orders, and returns how many of them qualify.</summary>
    /// <param name="isSurplus">Whether enough are known to qualify, so that bounds will do for the others.</param>
    private int ScoreStretch(Group group, ulong first, ulong last, bool isSurplus)
    {
        var places = group.PlacesWhere(place => group.Orders[place] >= first && group.Orders[place] <= last);

        // Any bound will do to file a row that has fallen, and the fold scores the rows that it draws from.
        var left = Refile(group, places, bound ?? score);
        return (bound is null || isSurplus ? left : Refile(group, left, score)).Length;
    }

    /// <summary>Returns the places of those that are still at this level.</summary>
    private int[] Refile(Group group, int[] places, Scorer by)
    {
        var gains = places.Length == 0 ? [] : by(group.Block, Array.ConvertAll(places, place => group.Rows[place]))[0];
        for (var i = 0; i < places.Length; i++)
        {
            group.Levels[places[i]] = LevelOf(group.Costs?.PerCost(group.Rows[places[i]], gains[i]) ?? gains[i]);
        }

        return Array.FindAll(places, place => group.Levels[place] == level);
    }

    private int LevelOf(double gain) =>
        sweep.Bottom + (Array.BinarySearch(thresholds, gain) is var at && at >= 0 ? at : ~at - 1);

    private void Offer(List<Group> groups, ulong completeTo)
    {
        // The fold gets to a lower level only if it could close this one.
        var lower = completeTo == ulong.MaxValue ? groups.SelectMany(group => group.Levels) : [];
        foreach (var to in lower.Where(fallen => fallen >= windowEnd).Append(level).Distinct())
        {
            var found = groups.ConvertAll(group =>
            {
                var places = group.PlacesWhere(place => group.Levels[place] == to && group.Orders[place] <= completeTo);
                return new FiledRows(to, group.Block, Array.ConvertAll(places, place => group.Rows[place]));
            });
            var before = lists.GetValueOrDefault(to) ?? new(to, RowBlock.Empty, ulong.MaxValue);
            lists[to] = before.With(found, completeTo, problem.Parameters.Seed, wanted);
        }
    }

    /// <summary>Rows of one block that could still be drawn, with their hash orders and last known levels.</summary>
    /// <param name="Costs">The constraint over the block, if it has a budget.</param>
    private sealed record Group(RowBlock Block, int[] Rows, ulong[] Orders, int[] Levels, Feasibility? Costs)
    {
        public int[] PlacesWhere(Func<int, bool> holds) => [.. Enumerable.Range(0, Rows.Length).Where(holds)];
    }
}
