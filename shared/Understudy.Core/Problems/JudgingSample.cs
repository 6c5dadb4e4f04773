using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>
/// Picks that are tuned to the reference fit its chance features too. Polishing therefore judges them on a larger
/// sample, which no summary stores.
/// </summary>
internal static class JudgingSample
{
    /// <summary>What a pair of rows costs beside its columns, in columns.</summary>
    private const int Overhead = 16;

    /// <summary>How many rows it has; 0 if the reference serves, as it does when the recipe sets one.</summary>
    public static int Size(Problem problem, PlanLimits.SampleLimit limit)
    {
        var reference = problem.Fit.Reference;
        if (problem.Recipe.Reference is not null || reference.Count == 0)
        {
            return 0;
        }

        var size = Math.Min(
            limit.Rows,
            limit.Numbers / (Overhead + reference.Inputs.OfType<NumberColumn>().Sum(column => column.Width))
        );
        return size > reference.Count ? size : 0;
    }
}
