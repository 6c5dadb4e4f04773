using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// Greedy: again and again, the row of greatest gain that fits; of equals, the first. Gains only fall, so a row is
/// scored again only while its last gain could still win.
/// </summary>
internal static class LazyGreedy
{
    public static int[] Solve(Instance instance) => Run(instance).Picks;

    /// <param name="instance">The problem.</param>
    /// <param name="start">Rows that are picked already.</param>
    /// <param name="bounds">
    /// For each of the instance's rows, a bound on its gain over <paramref name="start"/>; −∞ leaves it out.
    /// </param>
    /// <param name="keepsStep">The steps whose bounds the result should keep.</param>
    public static GreedyRun Run(
        Instance instance,
        int[]? start = null,
        double[]? bounds = null,
        Func<int, bool>? keepsStep = null
    )
    {
        List<int> picks = [.. start ?? []];
        GainState state = instance.Objective.Start([.. picks]);
        FeasibleSet set = instance.Constraint.Start([.. picks]);
        var queue = new GainQueue(instance, state, set, bounds);
        var gains = new List<double>();
        var trace = new Dictionary<int, double[]>();
        while (!set.IsFull && queue.Best() is var (row, gain) && (instance.Monotone || gain > 0))
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            if (keepsStep?.Invoke(picks.Count) == true)
            {
                trace[picks.Count] = queue.Bounds();
            }

            picks.Add(row);
            gains.Add(gain);
            state.Add(row);
            set.Add(row);
            queue.Remove(row);
        }

        // Adding a row costs a few gains.
        var work = queue.Work + (4 * picks.Count * instance.Objective.CostOver(picks.Count / 2));
        return new(instance, [.. picks], [.. gains], state.Value, trace, work);
    }
}
