using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// Adds, drops and swaps single rows while that raises the value. Where none does, the set is a stationary point of the
/// multilinear extension in the matroid polytope, so 2f(Z) ≥ f(Z ∪ T) + f(Z ∩ T) for every independent T, up to the
/// tolerance.
/// </summary>
internal sealed class LocalSearch
{
    /// <summary>The share of the value that all the moves not worth making may add up to.</summary>
    private const double Tolerance = 1e-3;

    private const double PolishBudget = 2e9;

    private readonly Instance instance;
    private readonly FeasibleSet set;
    private readonly HashSet<int> members;
    private bool moved;

    private LocalSearch(Instance instance, int[] start)
    {
        this.instance = instance;
        set = instance.Constraint.Start(start);
        members = [.. start];
    }

    public static int[] Optimum(Instance instance, int[] start) => new LocalSearch(instance, start).Run(int.MaxValue);

    /// <summary>
    /// As far towards a local optimum as a fixed amount of work goes. Never worse than <paramref name="start"/>.
    /// </summary>
    public static int[] Polish(Instance instance, int[] start)
    {
        var sweep = (start.Length + 1.0) * instance.Rows.Length * instance.Objective.Cost;
        return new LocalSearch(instance, start).Run((int)Math.Clamp(PolishBudget / Math.Max(1, sweep), 1, 100));
    }

    private int[] Run(int mostSweeps)
    {
        moved = true;
        for (var sweep = 0; sweep < mostSweeps && moved; sweep++)
        {
            moved = false;
            var state = instance.Objective.Start([.. set.Rows]);
            while (!set.IsFull && BestAddition(state) is var (row, gain) && gain > Slack(state.Value))
            {
                Enter(row);
                state.Add(row);
                moved = true;
            }

            Reconsider([.. set.Rows], instance.Objective.Start());
        }

        return [.. set.Rows];
    }

    /// <summary>
    /// Gives each of <paramref name="rows"/> in turn the chance to be replaced or dropped. Halving builds the states
    /// without each row in k log k additions instead of k².
    /// </summary>
    /// <param name="rows">Members of the set.</param>
    /// <param name="others">The other members. It is used up.</param>
    /// <returns>The rows that now stand in their place.</returns>
    private int[] Reconsider(int[] rows, GainState others)
    {
        if (rows.Length <= 1)
        {
            return rows.Length == 0 ? [] : Replace(rows[0], others);
        }

        var front = rows[..(rows.Length / 2)];
        var back = rows[(rows.Length / 2)..];
        var withBack = others.Clone();
        withBack.AddAll(back);
        front = Reconsider(front, withBack);
        others.AddAll(front);
        return [.. front, .. Reconsider(back, others)];
    }

    private int[] Replace(int member, GainState others)
    {
        set.Remove(member);
        var own = others.Gain(member);
        var (rival, gain) = BestAddition(others) ?? default;
        if (Math.Max(gain, 0) <= own + Slack(others.Value + own))
        {
            set.Add(member);
            return [member];
        }

        members.Remove(member);
        moved = true;
        if (gain <= 0)
        {
            return [];
        }

        Enter(rival);
        return [rival];
    }

    private (int Row, double Gain)? BestAddition(GainState state)
    {
        instance.Cancellation.ThrowIfCancellationRequested();
        int[] rows = [.. instance.Rows.Where(row => !members.Contains(row) && set.CanAdd(row))];
        return rows.Length == 0 ? null : rows.Zip(state.Gains(rows)).MaxBy(offer => offer.Second);
    }

    private void Enter(int row)
    {
        set.Add(row);
        members.Add(row);
    }

    private double Slack(double value) => Tolerance * Math.Abs(value) / Math.Max(1, members.Count);
}
