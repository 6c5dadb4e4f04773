using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>Leaves out the picks that only spend a budget: those that add nothing, and that no rule needs.</summary>
internal sealed class PruningSolver(ISolver chooser) : ISolver
{
    public string Description => $"{chooser.Description}, less the picks that add nothing";

    public Solution Solve(Instance instance, Meter meter)
    {
        var chosen = chooser.Solve(instance, meter);
        var measured = instance.Measured;
        var rules = instance.Constraint.Rules!;
        var counts = rules.Count(chosen.Picks);
        bool TryRelease(int pick)
        {
            int[] groups = [.. rules.GroupsOf(pick)];
            var isFree =
                !instance.Kept.Contains(pick)
                && Array.TrueForAll(groups, group => counts[group] > rules.Groups[group].Least);
            Array.ForEach(groups, group => counts[group] -= isFree ? 1 : 0);
            return isFree;
        }

        // Most add nothing even to the picks before them, which is far quicker to tell.
        var ordered = LazyGreedy.Order(measured, chosen.Picks);
        int[] idle = [.. ordered.Picks.Where((_, place) => ordered.Gains[place] <= 0).OrderByDescending(rules.CostOf)];
        var left = chosen.Picks.Except(idle.Where(TryRelease)).OrderByDescending(rules.CostOf).ToArray();

        var state = measured.Objective.Swaps(left);
        for (var slot = 0; slot < left.Length && state.IsQuick; slot++)
        {
            if (state.Loss(slot) <= 0 && TryRelease(left[slot]))
            {
                state.Put(slot, SwapState.Empty);
            }
        }

        int[] picks = [.. state.Picks.Where(pick => pick != SwapState.Empty)];
        return picks.Length == chosen.Picks.Length
            ? chosen
            : chosen with
            {
                Picks = LazyGreedy.Order(instance, picks).Picks,
            };
    }
}
