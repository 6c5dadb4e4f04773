namespace Understudy.Solvers;

/// <summary>
/// Călinescu, Chekuri, Pál and Vondrák 2011: from nothing, a point moves for one unit of time towards the basis of the
/// largest expected gains, and is then rounded. It reaches 1 − 1/e of the optimum of a monotone objective.
/// </summary>
internal static class ContinuousGreedy
{
    public static int[] Solve(Instance instance) =>
        LocalSearch.Polish(instance, SwapRounding.Best(instance, Ascend(instance)));

    public static FractionalSet Ascend(Instance instance)
    {
        var extension = instance.Extension();
        var point = new FractionalSet(instance);
        for (var step = 0; step < FractionalSet.Steps; step++)
        {
            point.StepTowards(extension.Gains(point.Shares), measured: false);
        }

        return point;
    }
}
