using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>An allowed set in numbered slots, with the prices of its swaps.</summary>
internal sealed class Lineup
{
    public const int NoSlot = -1;

    private readonly FeasibleSet set;
    private readonly HashSet<int> members;
    private readonly HashSet<int> kept;
    private readonly bool isFree;
    private readonly double[] swaps;

    /// <param name="state">Of the instance's objective, or of a narrowed form of it.</param>
    public Lineup(Instance instance, SwapState state)
    {
        Instance = instance;
        State = state;
        members = [.. Rows];
        set = instance.Constraint.Start(Rows);
        kept = [.. instance.Kept];
        isFree = instance.Constraint is SizeMatroid;
        swaps = new double[state.Picks.Length];
    }

    public Instance Instance { get; }

    public SwapState State { get; }

    public int[] Picks => State.Picks;

    /// <summary>The picks, without the empty slots.</summary>
    public int[] Rows => Array.FindAll(Picks, pick => pick != SwapState.Empty);

    public double Merit => State.Merit;

    /// <param name="rows">An allowed set. It fills the first of the <paramref name="slots"/>.</param>
    public static Lineup Of(Instance instance, int[] rows, int slots) =>
        new(
            instance,
            instance.Objective.Swaps([.. rows, .. Enumerable.Repeat(SwapState.Empty, Math.Max(0, slots - rows.Length))])
        );

    public bool Has(int row) => members.Contains(row);

    /// <summary>Whether a row outside the set may take a slot.</summary>
    public bool Allows(int slot, int row)
    {
        var leaving = Picks[slot];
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
    /// Puts a row outside the set into its best allowed slot, if that changes the merit by more than
    /// <paramref name="least"/>.
    /// </summary>
    public bool TryEnter(int row, double least)
    {
        State.Price(row, swaps);
        for (var slot = BestAbove(least); slot != NoSlot; slot = BestAbove(least))
        {
            if (Allows(slot, row))
            {
                Put(slot, row);
                return true;
            }

            swaps[slot] = double.NegativeInfinity;
        }

        return false;
    }

    /// <summary>
    /// Drops each pick whose leaving raises the merit by more than <paramref name="least"/>, and returns whether any
    /// left.
    /// </summary>
    public bool DropHarmful(double least)
    {
        var before = members.Count;
        for (var slot = 0; slot < Picks.Length && !Instance.Monotone; slot++)
        {
            if (Picks[slot] != SwapState.Empty && !kept.Contains(Picks[slot]) && -State.Loss(slot) > least)
            {
                Put(slot, SwapState.Empty);
            }
        }

        return members.Count < before;
    }

    /// <param name="row">One that the slot <see cref="Allows"/>, or <see cref="SwapState.Empty"/>.</param>
    public void Put(int slot, int row)
    {
        if (members.Remove(Picks[slot]))
        {
            set.Remove(Picks[slot]);
        }

        if (row != SwapState.Empty)
        {
            members.Add(row);
            set.Add(row);
        }

        State.Put(slot, row);
    }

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
