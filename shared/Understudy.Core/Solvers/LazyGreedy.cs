using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// Greedy: again and again, the row of greatest gain that fits; of equals, the first. Gains only fall, so a row is
/// scored again only while its last gain could still win.
/// </summary>
internal static class LazyGreedy
{
    private const double Rounding = 1e-6;

    public static int[] Solve(Instance instance) => Run(instance).Picks;

    /// <summary>Puts rows into greedy's order among themselves, even those that lower the value.</summary>
    public static GreedyRun Order(Instance instance, int[] rows) =>
        Run(
            instance with
            {
                Rows = [.. rows.Order()],
                Constraint = new SizeMatroid(rows.Length),
                Kept = [],
            },
            takesAll: true
        );

    /// <param name="instance">The problem.</param>
    /// <param name="start">Rows that are picked already; by default, the kept ones.</param>
    /// <param name="bounds">
    /// For each of the instance's rows, a bound on its gain over <paramref name="start"/>; −∞ leaves it out.
    /// </param>
    /// <param name="keepsStep">The steps whose bounds the result should keep.</param>
    /// <param name="takesAll">Whether to go on when every row lowers the value.</param>
    /// <param name="onPick">Is told the number of picks.</param>
    public static GreedyRun Run(
        Instance instance,
        int[]? start = null,
        double[]? bounds = null,
        Func<int, bool>? keepsStep = null,
        bool takesAll = false,
        Action<int>? onPick = null
    )
    {
        List<int> picks = [.. start ?? instance.Kept];
        GainState state = instance.Objective.Start([.. picks]);
        FeasibleSet set = instance.Constraint.Start([.. picks]);
        IGainQueue queue = new GainQueue(instance, state, set, bounds);
        var work = 0L;
        var gains = new List<double>();
        var trace = new Dictionary<int, double[]>();
        while (!set.IsFull && queue.Best() is var (row, gain) && (takesAll || IsWorthAdding(instance, gain)))
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            if (keepsStep?.Invoke(picks.Count) == true)
            {
                trace[picks.Count] = queue.Bounds();
            }

            // Beyond every baseline f tells no rows apart, but their cost does.
            if (gain <= 0 && instance.Objective.Measure != instance.Objective)
            {
                var rest = Run(Open(instance, picks, bounds).Measured, [.. picks], takesAll: takesAll, onPick: onPick);
                gains.AddRange(rest.Gains.Select(_ => 0.0));
                picks = [.. rest.Picks];
                work += rest.Work;
                break;
            }

            picks.Add(row);
            gains.Add(gain);
            state.Add(row);
            set.Add(row);
            queue.Remove(row);
            onPick?.Invoke(picks.Count);
            if (gains.Count == instance.Limits.FlatGreedySteps)
            {
                work += queue.Work;
                queue = new BandQueue(instance, state, set, queue.Bounds());
            }
        }

        // Adding a row costs a few gains.
        work += queue.Work + (4 * picks.Count * instance.Objective.CostOver(picks.Count / 2));
        return new(instance, [.. picks], [.. gains], state.Value, trace, work);
    }

    /// <summary>Without the rows that <paramref name="bounds"/> leave out, unless they are picked.</summary>
    private static Instance Open(Instance instance, List<int> picks, double[]? bounds) =>
        instance with
        {
            Rows =
            [
                .. instance.Rows.Where(
                    (row, place) => bounds?[place] != double.NegativeInfinity || picks.Contains(row)
                ),
            ],
        };

    /// <summary>
    /// A monotone f fills the constraint even at no gain. A sampled reference can still make one of its gains negative.
    /// </summary>
    private static bool IsWorthAdding(Instance instance, double gain) =>
        instance.Monotone ? gain >= -Rounding : gain > 0;
}
