using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>
/// Rows that no single allowed swap brings in, but that a few swaps together might. They are found from the prices of a
/// pass that ranks swap candidates. Costs count at what the picks earn for theirs.
/// </summary>
internal sealed class Contenders
{
    private readonly Feasibility constraint;
    private readonly RuleTable rules;
    private readonly long[] freed;
    private readonly double price;
    private readonly int[] others;
    private readonly double[] changes;

    public Contenders(SearchState search)
    {
        constraint = search.Instance.Constraint;
        rules = constraint.Rules!;
        freed = Array.ConvertAll(search.Picks, pick => pick == SwapState.Empty ? 0 : rules.CostOf(pick));
        price = freed.Select((_, slot) => search.State.Loss(slot)).Sum() / Math.Max(1, rules.Total);
        others = Array.FindAll(search.Instance.Rows, row => !search.Has(row));
        changes = new double[others.Length];
    }

    /// <summary>Takes the prices of a row outside the set, on any thread.</summary>
    public void Offer(ReadOnlySpan<double> swaps, int row)
    {
        var best = double.MinValue;
        for (var slot = 0; slot < swaps.Length; slot++)
        {
            best = double.MaxNative(best, swaps[slot] + (price * freed[slot]));
        }

        changes[Array.BinarySearch(others, row)] = best - (price * rules.CostOf(row));
    }

    /// <summary>The best rows of each combination of groups, by their best swap.</summary>
    public IEnumerable<int> Best(int count) =>
        Ranking
            .Leaders(
                Array.ConvertAll(others, constraint.Kind),
                changes,
                Array.ConvertAll(others, row => (ulong)row),
                count
            )
            .Select(place => others[place]);
}
