using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>Rows that no single allowed swap brings in, but that a few swaps together might.</summary>
internal static class Contenders
{
    /// <summary>
    /// The best rows of each combination of groups, by their best swap. Costs count at what the picks earn for theirs.
    /// </summary>
    public static IEnumerable<int> Of(Lineup lineup, int count)
    {
        var constraint = lineup.Instance.Constraint;
        var rules = constraint.Rules!;
        var freed = Array.ConvertAll(lineup.Picks, pick => pick == SwapState.Empty ? 0 : rules.CostOf(pick));
        var price = freed.Select((_, slot) => lineup.State.Loss(slot)).Sum() / Math.Max(1, rules.Total);
        var others = Array.FindAll(lineup.Instance.Rows, row => !lineup.Has(row));
        var changes = new double[others.Length];
        lineup.State.PriceAll(others, (swaps, place) =>
        {
            var best = double.MinValue;
            for (var slot = 0; slot < swaps.Length; slot++)
            {
                best = double.MaxNative(best, swaps[slot] + (price * freed[slot]));
            }

            changes[place] = best - (price * rules.CostOf(others[place]));
        });
        var keys = Array.ConvertAll(others, row => (ulong)row);
        return Ranking
            .Leaders(Array.ConvertAll(others, constraint.Kind), changes, keys, count)
            .Select(place => others[place]);
    }
}
