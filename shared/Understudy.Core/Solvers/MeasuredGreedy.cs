namespace Understudy.Solvers;

/// <summary>
/// Feldman, Naor and Schwartz 2011: continuous greedy in which a row's share grows in proportion to what it still
/// lacks. No share passes 1 − 1/e, which limits the harm that a row can do, and the point reaches 1/e of the optimum
/// without monotonicity.
/// </summary>
internal static class MeasuredGreedy
{
    public static int[] Solve(Instance instance) =>
        LocalSearch.Polish(instance, SwapRounding.Best(instance, Ascend(instance, [], 0)));

    /// <summary>
    /// The ascent, which keeps away from the <paramref name="avoided"/> rows until a time from 0 to 1.
    /// </summary>
    public static FractionalSet Ascend(Instance instance, int[] avoided, double until)
    {
        var extension = instance.Extension();
        var point = new FractionalSet(instance);
        for (var step = 0; step < FractionalSet.Steps; step++)
        {
            var gains = extension.Gains(point.Shares);
            foreach (var row in step < until * FractionalSet.Steps ? avoided : [])
            {
                gains[point.PlaceOf(row)] = -1;
            }

            point.StepTowards(gains, measured: true);
        }

        return point;
    }
}
