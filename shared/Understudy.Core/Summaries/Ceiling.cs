using Understudy.Solvers;

namespace Understudy.Summaries;

/// <summary>One witness's upper bound on the best possible value, ready to be asked after any deletions.</summary>
internal sealed class Ceiling
{
    private readonly Instance all;
    private readonly Witness witness;
    private readonly int rank;
    private readonly double value;
    private readonly int[] heaviestFirst;
    private readonly double[] weights;

    /// <param name="all">Every row that can be picked.</param>
    /// <param name="witness">Z, and what stands for the rows that are not at hand.</param>
    /// <param name="rank">Of the matroid on all the data.</param>
    public Ceiling(Instance all, Witness witness, int rank)
    {
        (this.all, this.witness, this.rank) = (all, witness, rank);
        var (state, members) = (all.Objective.Start(witness.Rows), witness.Rows.ToHashSet());
        value = state.Value + witness.Slack;
        foreach (var row in witness.Rows)
        {
            value += all.Objective.WorstLoss(row, rank + witness.Rows.Length);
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
        // The heaviest basis inside, merged with the bounds outside: an optimum takes a prefix of each, k rows in all.
        var (set, outside) = (all.Matroid.Start(), witness.Outside);
        var (sum, inside, next) = (0.0, 0, 0);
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

            var (mine, theirs) = (
                inside < weights.Length ? weights[inside] : 0,
                next < outside.Length ? outside[next] : 0
            );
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

        return value + Math.Min(sum, witness.Whole);
    }
}
