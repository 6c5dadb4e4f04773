using System.Buffers;
using System.Numerics;

namespace Understudy.Objectives;

/// <summary>
/// The swaps of any objective, from one <see cref="GainState"/> for each slot: the set without that pick.
/// </summary>
internal sealed class LeaveOneOutSwaps(Oracle oracle, int[] picks) : SwapState(picks)
{
    private const int MostPricesAtOnce = 1 << 20;

    private GainState[]? without;
    private double? value;

    public override double ObjectiveValue => value ??= oracle.Start(Filled(..)).Value;

    public override long PriceCost => Picks.Length * (oracle.CostOver(Picks.Length) + 30);

    public override long PutCost => 4 * PriceCost * (1 + BitOperations.Log2((uint)Picks.Length));

    public override bool IsQuick => false;

    private GainState[] Without => without ??= [.. LeaveOut(0, Picks.Length, oracle.Start())];

    public override double Loss(int slot) => ObjectiveValue - Without[slot].Value;

    public override void Price(int row, Span<double> swaps)
    {
        for (var slot = 0; slot < Picks.Length; slot++)
        {
            swaps[slot] = Without[slot].Gain(row) - Loss(slot);
        }
    }

    public override void PriceAll(int[] rows, ReadOnlySpanAction<double, int> take)
    {
        var swaps = new double[Picks.Length];
        var place = 0;
        foreach (var batch in rows.Chunk(Math.Max(1, MostPricesAtOnce / Picks.Length)))
        {
            var gains = oracle.GainsOver(Without, batch);
            for (var i = 0; i < batch.Length; i++)
            {
                for (var slot = 0; slot < swaps.Length; slot++)
                {
                    swaps[slot] = gains[slot][i] - Loss(slot);
                }

                take(swaps, place++);
            }
        }
    }

    public override Func<SwapState> Narrowed(int[] rows) => CopiesFrom(oracle);

    protected override void Change(int slot, int leaving)
    {
        without = null;
        value = null;
    }

    private int[] Filled(Range slots) => Array.FindAll(Picks[slots], pick => pick != Empty);

    /// <summary>Halving builds all the states in k log k additions instead of k².</summary>
    /// <param name="others">Holds the picks outside these slots. It is used up.</param>
    private IEnumerable<GainState> LeaveOut(int first, int end, GainState others)
    {
        if (end - first <= 1)
        {
            return [others];
        }

        var middle = (first + end) / 2;
        var withBack = others.Clone();
        withBack.AddAll(Filled(middle..end));
        others.AddAll(Filled(first..middle));
        return [.. LeaveOut(first, middle, withBack), .. LeaveOut(middle, end, others)];
    }
}
