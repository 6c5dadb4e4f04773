using System.Runtime.CompilerServices;
using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// What the rules charge for the moves of a search that may break them. Where quotas cross or a budget binds, a better
/// set is often two or three swaps away, with no allowed set in between.
/// </summary>
internal sealed class MovePenalties
{
    /// <summary>
    /// A rule's first weight, as a share of what a pick is worth: enough to hold until its price is known.
    /// </summary>
    private const double FirstWeight = 0.1;

    private const int NoSlot = SearchState.NoSlot;

    private readonly RuleTable rules;
    private readonly Penalties penalties;
    private readonly int[] picks;
    private readonly StabilityBonus stability;

    /// <summary>By slot: what emptying it costs in the groups and in stability, and the budget that it frees.</summary>
    private readonly double[] leaving;
    private readonly long[] freed;

    /// <summary>The slots of each group, as a chain. The links are by slot, then by column.</summary>
    private readonly int[] firstSlot;
    private readonly int[] nextSlot;

    /// <param name="rules">Which the picks meet.</param>
    /// <param name="picks">The search's own, by slot.</param>
    /// <param name="worth">Of one pick.</param>
    /// <param name="stability">To the picks that are being served.</param>
    public MovePenalties(RuleTable rules, int[] picks, double worth, StabilityBonus stability)
    {
        this.rules = rules;
        this.picks = picks;
        this.stability = stability;

        penalties = new(rules, Array.FindAll(picks, pick => pick != SwapState.Empty), FirstWeight * worth);
        leaving = new double[picks.Length];
        freed = new long[picks.Length];
        firstSlot = new int[rules.Groups.Length];
        nextSlot = new int[picks.Length * rules.Columns];
        Array.Fill(firstSlot, NoSlot);
        Refresh();
    }

    public bool AreRulesMet => penalties.Broken.Count == 0;

    /// <summary>Roughly the cycles of <see cref="Charge"/>, and a tenth of those of a move.</summary>
    public static long CostOf(RuleTable rules, int slots) =>
        40 + (slots * (2L + rules.Columns + (rules.Costs is null ? 0 : 8)));

    /// <summary>Takes the penalties off what a row would gain in each slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(int row, Span<double> swaps)
    {
        var entering = -stability.Of(row);
        var groups = rules.GroupsOf(row);
        for (var column = 0; column < groups.Length; column++)
        {
            // A swap within a group leaves its count as it is.
            var group = groups[column];
            var refund = penalties.Entering(group) + penalties.Leaving(group);
            entering += penalties.Entering(group);
            for (var slot = firstSlot[group]; slot != NoSlot; slot = nextSlot[(slot * groups.Length) + column])
            {
                swaps[slot] += refund;
            }
        }

        for (var slot = 0; slot < swaps.Length; slot++)
        {
            swaps[slot] -= entering + leaving[slot];
        }

        for (var slot = 0; rules.Costs is { } costs && slot < swaps.Length; slot++)
        {
            swaps[slot] -= penalties.Spending(costs[row] - freed[slot]);
        }
    }

    public double OfEmptying(int slot) => leaving[slot] + (rules.Costs is null ? 0 : penalties.Spending(-freed[slot]));

    /// <summary>
    /// Call it once the search has put <paramref name="row"/> in the place of <paramref name="left"/>.
    /// </summary>
    public void Move(int row, int left)
    {
        penalties.Move(row, left);
        Unchain(left);
        Refresh();
    }

    public void Learn()
    {
        penalties.Learn();
        Refresh();
    }

    private ReadOnlySpan<int> GroupsOf(int pick) => pick == SwapState.Empty ? [] : rules.GroupsOf(pick);

    private void Unchain(int pick)
    {
        foreach (var group in GroupsOf(pick))
        {
            firstSlot[group] = NoSlot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh()
    {
        foreach (var pick in picks)
        {
            Unchain(pick);
        }

        for (var slot = 0; slot < picks.Length; slot++)
        {
            var groups = GroupsOf(picks[slot]);
            leaving[slot] = stability.Of(picks[slot]);
            freed[slot] = picks[slot] == SwapState.Empty ? 0 : rules.CostOf(picks[slot]);
            for (var column = 0; column < groups.Length; column++)
            {
                leaving[slot] += penalties.Leaving(groups[column]);
                nextSlot[(slot * groups.Length) + column] = firstSlot[groups[column]];
                firstSlot[groups[column]] = slot;
            }
        }
    }
}
