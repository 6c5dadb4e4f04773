using Understudy.Constraints;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>An upper bound on the best possible value, ready to be asked after any deletions.</summary>
internal sealed class Ceiling
{
    private readonly Instance all;
    private readonly StoredBound stored;
    private readonly int rank;
    private readonly double value;
    private readonly int[] heaviestFirst;
    private readonly double[] weights;

    /// <param name="all">Every row that can be picked.</param>
    /// <param name="stored">Z, and what stands for the rows that are not at hand.</param>
    /// <param name="rank">Of the matroid on all the data.</param>
    public Ceiling(Instance all, StoredBound stored, int rank)
    {
        this.all = all;
        this.stored = stored;
        this.rank = rank;
        var state = all.Objective.Start(stored.Rows);
        var members = stored.Rows.ToHashSet();
        value = state.Value + stored.Slack;
        foreach (var row in stored.Rows)
        {
            value += all.Objective.WorstLoss(row, rank + stored.Rows.Length);
        }

        heaviestFirst = Array.FindAll(all.Rows, row => !members.Contains(row));
        weights = state.Gains(heaviestFirst);
        Array.Sort(weights, heaviestFirst);
        Array.Reverse(weights);
        Array.Reverse(heaviestFirst);
    }

    /// <summary>value ÷ the lowest ceiling, rounded down to four places.</summary>
    public static double? AtLeast(double value, IReadOnlyList<Ceiling> ceilings, IReadOnlySet<int> gone)
    {
        var lowest = double.MaxValue;
        foreach (var ceiling in ceilings)
        {
            lowest = Math.Min(lowest, ceiling.Without(gone));
        }

        return ceilings.Count == 0 ? null
            : lowest <= 0 ? 1
            : Math.Clamp(Math.Floor((1e4 * value / lowest) + 1e-6) / 1e4, 0, 1);
    }

    public double Without(IReadOnlySet<int> gone)
    {
        var heaviest = stored.Whole;
        foreach (var matroid in all.Constraint.Relaxations)
        {
            heaviest = Math.Min(heaviest, Heaviest(matroid.Start(), gone));
        }

        return value + heaviest;
    }

    /// <summary>
    /// The heaviest basis inside, merged with the bounds outside: an optimum takes a prefix of each, k rows in all.
    /// </summary>
    private double Heaviest(IndependentSet set, IReadOnlySet<int> gone)
    {
        var outside = stored.Outside;
        var sum = 0.0;
        var inside = 0;
        var next = 0;
        for (var taken = 0; taken < rank; taken++)
        {
            while (
                inside < weights.Length
                && weights[inside] > 0
                && (gone.Contains(heaviestFirst[inside]) || !set.CanAdd(heaviestFirst[inside]))
            )
            {
                inside++;
            }

            var mine = inside < weights.Length ? weights[inside] : 0;
            var theirs = next < outside.Length ? outside[next] : 0;
            if (mine > theirs)
            {
                set.Add(heaviestFirst[inside++]);
            }
            else
            {
                next++;
            }

            sum += Math.Max(mine, theirs);
        }

        return sum;
    }
}
