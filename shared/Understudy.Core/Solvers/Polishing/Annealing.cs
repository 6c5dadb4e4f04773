using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Simulated annealing. Row after row is offered its best slot, and takes it even at a loss, with a chance that shrinks
/// as the loss grows and as the search cools.
/// </summary>
internal static class Annealing
{
    /// <summary>
    /// Temperatures as shares of what a pick is worth: from one at which picks change places, to one at which they
    /// settle.
    /// </summary>
    private const double Hottest = 0.06;
    private const double Coldest = 0.003;

    /// <summary>How often in a sweep the penalties learn from the set.</summary>
    private const int LessonsInASweep = 8;

    /// <summary>
    /// Whether single swaps between allowed sets leave good sets out of reach. In a matroid they do not.
    /// </summary>
    public static bool NeedsPenalties(Instance instance) => instance.Constraint is { Rules: not null } and not Matroid;

    /// <summary>The cycles of offering one row a slot.</summary>
    public static long OfferCost(Instance instance, SwapState state) => state.PriceCost + PenaltyCost(instance, state);

    /// <param name="rows">The candidates.</param>
    /// <param name="budget">The cycles to spend.</param>
    /// <param name="stability">Counts only where there are penalties.</param>
    /// <returns>The best allowed picks that it saw, by slot.</returns>
    public static int[] Run(
        SearchState search,
        int[] rows,
        double budget,
        SeededRandom random,
        StabilityBonus stability
    )
    {
        var worth = WorthOfAPick(search);
        var penalties = NeedsPenalties(search.Instance)
            ? search.Relax(ScaleOfPenalties(search, worth), stability)
            : null;
        int[] best = [.. search.Picks];
        var bestValue = search.ObjectiveValue + stability.Of(best);
        void Remember()
        {
            if (
                penalties?.AreRulesMet != false
                && search.ObjectiveValue + stability.Of(search.Picks) is var value
                && value > bestValue
            )
            {
                bestValue = value;
                search.Picks.CopyTo(best, 0);
            }
        }

        var offerCost = OfferCost(search.Instance, search.State);
        var putCost = search.State.PutCost + (10 * PenaltyCost(search.Instance, search.State));
        var lesson = Math.Max(search.Picks.Length, rows.Length / LessonsInASweep);
        var offers = 0L;
        for (var spent = 0.0; spent < budget;)
        {
            search.Instance.Cancellation.ThrowIfCancellationRequested();
            var temperature = worth * Hottest * Math.Pow(Coldest / Hottest, spent / budget);
            double Loss() => temperature * Math.Log(1 - random.NextDouble());

            search.DropHarmful(0);
            foreach (var row in random.Shuffled(rows))
            {
                spent += offerCost;
                if (spent < budget && !search.Has(row) && search.TryEnter(row, Loss()))
                {
                    spent += putCost;
                    Remember();
                }

                if (penalties is not null && ++offers % lesson == 0)
                {
                    penalties.Learn();
                    search.DropHarmful(Loss());
                    Remember();
                }
            }
        }

        return best;
    }

    private static long PenaltyCost(Instance instance, SwapState state) =>
        NeedsPenalties(instance) ? MovePenalties.CostOf(instance.Constraint.Rules!, state.Picks.Length) : 0;

    /// <summary>Most picks may be worthless, and there only to meet minimums.</summary>
    private static double ScaleOfPenalties(SearchState search, double worth) =>
        worth > 0 ? worth : Math.Max(Math.Abs(search.ObjectiveValue) / search.Picks.Length, 1e-100);

    /// <summary>
    /// The median loss of a pick, but no more than its share of the value: far clusters make a loss huge.
    /// </summary>
    private static double WorthOfAPick(SearchState search)
    {
        double[] losses =
        [
            .. search
                .Picks.Index()
                .Where(pick => pick.Item != SwapState.Empty)
                .Select(pick => search.State.Loss(pick.Index))
                .Order(),
        ];
        return losses.Length == 0
            ? 0
            : Math.Clamp(losses[losses.Length / 2], 0, Math.Abs(search.ObjectiveValue) / losses.Length);
    }
}
