using System.Buffers;

namespace Understudy.Objectives;

/// <summary>The weighted sum of the terms' swaps.</summary>
internal sealed class MixSwaps((double Weight, SwapState State)[] terms) : SwapState(terms[0].State.Picks)
{
    private const int MostPricesAtOnce = 1 << 20;

    private readonly double[] part = new double[terms[0].State.Picks.Length];

    public override double ObjectiveValue => terms.Sum(term => term.Weight * term.State.ObjectiveValue);

    public override long PriceCost { get; } = terms.Sum(term => term.State.PriceCost);

    public override long PutCost { get; } = terms.Sum(term => term.State.PutCost);

    public override bool IsQuick => terms.All(term => term.State.IsQuick);

    public override bool IsExact => terms.All(term => term.State.IsExact);

    public override SwapState Recomputed() =>
        new MixSwaps(Array.ConvertAll(terms, term => (term.Weight, term.State.Recomputed())));

    public override double Loss(int slot) => terms.Sum(term => term.Weight * term.State.Loss(slot));

    public override void Price(int row, Span<double> swaps)
    {
        swaps.Clear();
        foreach (var (weight, state) in terms)
        {
            state.Price(row, part);
            Mix.AddWeighted(swaps, weight, part);
        }
    }

    public override void PriceAll(int[] rows, ReadOnlySpanAction<double, int> take)
    {
        var slots = Picks.Length;
        var done = 0;
        foreach (var batch in rows.Chunk(Math.Max(1, MostPricesAtOnce / slots)))
        {
            var sums = new double[batch.Length * slots];
            foreach (var (weight, state) in terms)
            {
                state.PriceAll(batch, (swaps, place) => Mix.AddWeighted(sums.AsSpan(place * slots), weight, swaps));
            }

            for (var place = 0; place < batch.Length; place++)
            {
                take(sums.AsSpan(place * slots, slots), done++);
            }
        }
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        var copiers = Array.ConvertAll(terms, term => (term.Weight, Copy: term.State.Narrowed(rows)));
        return () => new MixSwaps(Array.ConvertAll(copiers, term => (term.Weight, term.Copy())));
    }

    protected override void Change(int slot, int leaving)
    {
        foreach (var (_, state) in terms)
        {
            state.Put(slot, Picks[slot]);
        }
    }
}
