using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>
/// The paper's proofs ask two things of an answer: that it is worth as much as the algorithm's own set, and at least
/// 1/β of the best that survives in the summary. Where a bound shows the second, the paper's solver need not run.
/// </summary>
internal sealed class GuaranteedSolver(ISolver preferred, ISolver papers, SummarySource summary, StoredBounds bounds)
    : ISolver
{
    public string Description => $"{preferred.Description}, unless the guarantee needs {papers.Description}";

    public Solution Solve(Instance instance, Meter meter)
    {
        var solution = preferred.Solve(instance, meter);
        var most = Math.Min(bounds.Value.MostValue ?? double.MaxValue, summary.MostOfSingles(instance));
        IEnumerable<int[]> rivals =
            summary.Beta() * solution.SearchValue < most ? [papers.Solve(instance, meter).Picks]
            : solution.IsBeatenBy(summary.MostOfFallbacks) ? summary.Fallbacks(instance)
            : [];
        return solution.OrBetter(instance, rivals) with { IsNearIncumbent = solution.IsNearIncumbent };
    }
}
