using System.Buffers;

namespace Understudy.Objectives;

/// <summary>A set in numbered slots, which knows what putting any row into any slot would change.</summary>
/// <param name="picks">The row in each slot, or <see cref="Empty"/>.</param>
internal abstract class SwapState(int[] picks)
{
    public const int Empty = -1;

    /// <summary>Only <see cref="Put"/> changes them.</summary>
    public int[] Picks { get; } = [.. picks];

    /// <summary>
    /// What swaps raise: the value, or minus the total cost for an oracle's <see cref="Oracle.Measure"/>.
    /// </summary>
    public abstract double ObjectiveValue { get; }

    /// <summary>Roughly the cycles of one <see cref="Price"/>.</summary>
    public abstract long PriceCost { get; }

    /// <summary>Roughly the cycles of one <see cref="Put"/>.</summary>
    public abstract long PutCost { get; }

    /// <summary>Whether pricing a row with all picks costs about one gain, so that a long search pays.</summary>
    public virtual bool IsQuick => true;

    /// <summary>Whether its value is the formula's, but for rounding.</summary>
    public virtual bool IsExact => true;

    /// <summary>The same state, made from its picks and not move by move.</summary>
    public virtual SwapState Recomputed() => Narrowed(Array.FindAll(Picks, pick => pick != Empty))();

    /// <summary>What emptying the slot would lose.</summary>
    public abstract double Loss(int slot);

    /// <summary>For a row outside the set, the change in value if it took each slot.</summary>
    public abstract void Price(int row, Span<double> swaps);

    /// <summary>Hands over each row's prices with its place among the rows, in any order and on any thread.</summary>
    public virtual void PriceAll(int[] rows, ReadOnlySpanAction<double, int> take)
    {
        var swaps = new double[Picks.Length];
        for (var place = 0; place < rows.Length; place++)
        {
            Price(rows[place], swaps);
            take(swaps, place);
        }
    }

    /// <summary>
    /// Makes copies of this state for a long search among <paramref name="rows"/>, which include the picks. They may be
    /// quicker, and exact only near the present set.
    /// </summary>
    public abstract Func<SwapState> Narrowed(int[] rows);

    /// <param name="row">A row outside the set, or <see cref="Empty"/>.</param>
    public void Put(int slot, int row)
    {
        var leaving = Picks[slot];
        Picks[slot] = row;
        Change(slot, leaving);
    }

    /// <summary>Called when <see cref="Picks"/> has the slot's new row.</summary>
    protected abstract void Change(int slot, int leaving);

    protected Func<SwapState> CopiesFrom(Oracle oracle)
    {
        int[] start = [.. Picks];
        return () => oracle.Swaps(start);
    }
}
