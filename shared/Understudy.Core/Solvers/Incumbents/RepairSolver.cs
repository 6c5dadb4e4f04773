using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>Serves an instance's incumbent, repaired after the deletions.</summary>
/// <param name="behind">The solver whose picks the incumbent was, before polishing.</param>
internal sealed class RepairSolver(Solver behind) : ISolver
{
    private const int Depth = 64;

    public string Description => "the stored picks, repaired";

    /// <summary>
    /// A question of the caller's own first gets an incumbent of its own, so that its picks too stay when one is
    /// excluded.
    /// </summary>
    /// <param name="hasNewRows">Whether there are rows that the understudies were not chosen from.</param>
    public static SearchState Repaired(Instance instance, bool hasNewRows)
    {
        var incumbent = instance.Incumbent!;
        if (!instance.IsTheRecipes || hasNewRows)
        {
            var own = Repair.Run(instance.BeforeDeletions.Measured, incumbent, instance.MostPicks);
            if (Array.TrueForAll(own.Rows, instance.Holds))
            {
                return own;
            }

            var left = instance.Measured with { Rows = [.. instance.Rows.Union(own.Rows).Order()] };
            var picks = LazyGreedy.Order(left, own.Rows).Picks;
            incumbent = Repair.CanSearch(own) ? Incumbent.Of(left, picks, Depth) : Incumbent.Of(picks);
        }

        return Repair.Run(instance.Measured, incumbent, instance.MostPicks, isForeseen: instance.IsTheRecipes);
    }

    public Solution Solve(Instance instance, Meter meter)
    {
        var repaired = Repaired(instance, hasNewRows: false);
        return Solution.Filled(instance, repaired.Rows, behind) with
        {
            IsNearIncumbent = Repair.IsNear(repaired, instance.Incumbent!.ObjectiveValue),
        };
    }
}
