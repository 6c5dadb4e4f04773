namespace Understudy.Solvers;

/// <summary>Makes the swaps that gain more than a margin, the best first, until none is left.</summary>
internal static class Descent
{
    /// <summary>A swap changes its neighbours' prices, so each slot's runners-up are tried in the same pass.</summary>
    private const int Depth = 3;

    /// <summary>Gains below this share of the value are rounding.</summary>
    private const double Noise = 1e-9;

    /// <param name="budget">In cycles. There is always one pass.</param>
    public static void Run(SearchState search, double margin, double budget)
    {
        var rows = search.Instance.Rows;
        var state = search.State;
        bool moved;
        do
        {
            var least = margin + (Noise * Math.Abs(search.ObjectiveValue)) + double.Epsilon;
            moved = search.DropHarmful(least);
            var offers = SwapCandidates.Rank(search, rows, Depth, least).SelectMany(list => list).OrderDescending();
            var left = budget;
            foreach (var row in offers.Select(offer => offer.Row).Distinct().TakeWhile(_ => left > 0))
            {
                var entered = search.TryEnter(row, least);
                left -= entered ? state.PutCost : 0;
                moved |= entered;
            }

            budget = left - ((double)rows.Length * state.PriceCost);
        } while (moved && budget > 0);
    }
}
