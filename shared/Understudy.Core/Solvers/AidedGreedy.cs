namespace Understudy.Solvers;

/// <summary>
/// Buchbinder and Feldman 2019: a local optimum is either good, or shows measured greedy which rows to avoid at first.
/// The better of the two reaches 0.385 of the optimum without monotonicity.
/// </summary>
internal static class AidedGreedy
{
    /// <summary>Their t_s.</summary>
    public const double AvoidUntil = 0.372;

    public static int[] Solve(Instance instance)
    {
        var local = LocalSearch.Optimum(instance, LazyGreedy.Solve(instance));
        var aided = SwapRounding.Best(instance, MeasuredGreedy.Ascend(instance, local, AvoidUntil));
        return new[] { local, LocalSearch.Polish(instance, aided) }.MaxBy(rows =>
            instance.Objective.Start(rows).Value
        )!;
    }
}
