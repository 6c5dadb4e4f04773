using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>An allowed set in numbered slots, with the prices of its swaps.</summary>
internal sealed class SearchState
{
    public const int NoSlot = -1;

    private readonly FeasibleSet set;
    private readonly HashSet<int> members;
    private readonly HashSet<int> kept;
    private readonly bool isFree;
    private readonly double[] swaps;

    /// <summary>Keeps count of minimums, crossing quotas and a budget. <see cref="set"/> has the rest.</summary>
    private readonly Penalties? rules;
    private MovePenalties? penalties;

    /// <param name="state">Of the instance's objective, or of a narrowed form of it.</param>
    public SearchState(Instance instance, SwapState state)
    {
        Instance = instance;
        State = state;
        members = [.. Rows];
        var frame = instance.Constraint.Rules?.Frame ?? instance.Constraint;
        set = frame.Start(Rows);
        rules = instance.Constraint.Rules is { } table ? new(table, Rows, weight: 1) : null;
        kept = [.. instance.Kept];
        isFree = frame is SizeMatroid;
        swaps = new double[state.Picks.Length];
    }

    public Instance Instance { get; }

    public SwapState State { get; }

    public int[] Picks => State.Picks;

    /// <summary>The picks, without the empty slots.</summary>
    public int[] Rows => Array.FindAll(Picks, pick => pick != SwapState.Empty);

    public double ObjectiveValue => State.ObjectiveValue;

    /// <param name="rows">An allowed set. It fills the first of the <paramref name="slots"/>.</param>
    public static SearchState Of(Instance instance, int[] rows, int slots)
    {
        // A budget may allow thousands of the cheapest rows, where a good set has a few.
        var useful = instance.Constraint.Rules?.Costs is null
            ? slots
            : Math.Min(slots, rows.Length + (rows.Length / 2) + 4);
        var empty = Enumerable.Repeat(SwapState.Empty, Math.Max(0, useful - rows.Length));
        return new(instance, instance.Objective.Swaps([.. rows, .. empty]));
    }

    /// <summary>From now on moves may break the rules, at the penalties that it returns.</summary>
    /// <param name="worth">Of one pick.</param>
    public MovePenalties Relax(double worth, StabilityBonus stability) =>
        penalties = new(Instance.Constraint.Rules!.LoweredTo(Rows), Picks, worth, stability);

    public bool Has(int row) => members.Contains(row);

    /// <summary>Whether a row outside the set may take a slot.</summary>
    public bool Allows(int slot, int row)
    {
        var leaving = Picks[slot];
        if (!Permits(row, leaving))
        {
            return false;
        }

        if (leaving == SwapState.Empty)
        {
            return set.CanAdd(row);
        }

        if (kept.Contains(leaving) || isFree)
        {
            return !kept.Contains(leaving);
        }

        set.Remove(leaving);
        var fits = set.CanAdd(row);
        set.Add(leaving);
        return fits;
    }

    /// <summary>
    /// Puts a row outside the set into its best allowed slot, if that changes the value by more than
    /// <paramref name="least"/>.
    /// </summary>
    public bool TryEnter(int row, double least)
    {
        State.Price(row, swaps);
        penalties?.Charge(row, swaps);
        for (var slot = BestAbove(least); slot != NoSlot; slot = BestAbove(least))
        {
            if (Allows(slot, row))
            {
                Put(slot, row, change: penalties is null ? swaps[slot] : null);
                return true;
            }

            swaps[slot] = double.NegativeInfinity;
        }

        return false;
    }

    /// <summary>
    /// Drops each pick whose leaving raises the value by more than <paramref name="least"/>, and returns whether any
    /// left.
    /// </summary>
    public bool DropHarmful(double least)
    {
        var before = members.Count;
        var mayDrop = !Instance.Monotone || (penalties is not null && !Instance.Constraint.Rules!.FillsSize);
        for (var slot = 0; slot < Picks.Length && mayDrop; slot++)
        {
            var pick = Picks[slot];
            if (
                pick != SwapState.Empty
                && !kept.Contains(pick)
                && Permits(SwapState.Empty, pick)
                && -State.Loss(slot) - (penalties?.OfEmptying(slot) ?? 0) > least
            )
            {
                Put(slot, SwapState.Empty);
            }
        }

        return members.Count < before;
    }

    /// <param name="row">One that the slot <see cref="Allows"/>, or <see cref="SwapState.Empty"/>.</param>
    /// <param name="change">What the move was priced at, if it was.</param>
    public void Put(int slot, int row, double? change = null)
    {
        var foreseen = Instance.Limits.ChecksSearchState ? ObjectiveValue + change : null;
        var leaving = Picks[slot];
        if (members.Remove(leaving))
        {
            set.Remove(leaving);
        }

        if (row != SwapState.Empty)
        {
            members.Add(row);
            set.Add(row);
        }

        State.Put(slot, row);
        rules?.Move(row, leaving);
        penalties?.Move(row, leaving);
        if (Instance.Limits.ChecksSearchState)
        {
            StateCheck.Verify(this, foreseen);
        }
    }

    private bool Permits(int row, int leaving) => rules is null || penalties is not null || rules.Permits(row, leaving);

    private int BestAbove(double least)
    {
        var best = NoSlot;
        for (var slot = 0; slot < swaps.Length; slot++)
        {
            if (swaps[slot] > least)
            {
                least = swaps[slot];
                best = slot;
            }
        }

        return best;
    }
}
