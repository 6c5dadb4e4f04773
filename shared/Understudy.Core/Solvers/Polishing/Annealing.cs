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

    /// <summary>How often in a sweep the tolls learn from the set.</summary>
    private const int LessonsInASweep = 8;

    /// <summary>
    /// Whether single swaps between allowed sets leave good sets out of reach. In a matroid they do not.
    /// </summary>
    public static bool NeedsTolls(Instance instance) => instance.Constraint is { Rules: not null } and not Matroid;

    /// <summary>The cycles of offering one row a slot.</summary>
    public static long OfferCost(Instance instance, SwapState state) => state.PriceCost + TollCost(instance, state);

    /// <param name="rows">The candidates.</param>
    /// <param name="budget">The cycles to spend.</param>
    /// <param name="loyalty">Counts only where there are tolls.</param>
    /// <returns>The best allowed picks that it saw, by slot.</returns>
    public static int[] Run(Lineup lineup, int[] rows, double budget, SeededRandom random, Loyalty loyalty)
    {
        var worth = WorthOfAPick(lineup);
        var tolls = NeedsTolls(lineup.Instance) ? lineup.Relax(ScaleOfTolls(lineup, worth), loyalty) : null;
        int[] best = [.. lineup.Picks];
        var bestMerit = lineup.Merit + loyalty.Of(best);
        void Remember()
        {
            if (
                tolls?.AreRulesMet != false
                && lineup.Merit + loyalty.Of(lineup.Picks) is var merit
                && merit > bestMerit
            )
            {
                bestMerit = merit;
                lineup.Picks.CopyTo(best, 0);
            }
        }

        var offerCost = OfferCost(lineup.Instance, lineup.State);
        var putCost = lineup.State.PutCost + (10 * TollCost(lineup.Instance, lineup.State));
        var lesson = Math.Max(lineup.Picks.Length, rows.Length / LessonsInASweep);
        var offers = 0L;
        for (var spent = 0.0; spent < budget;)
        {
            lineup.Instance.Cancellation.ThrowIfCancellationRequested();
            var temperature = worth * Hottest * Math.Pow(Coldest / Hottest, spent / budget);
            double Loss() => temperature * Math.Log(1 - random.NextDouble());

            lineup.DropHarmful(0);
            foreach (var row in random.Shuffled(rows))
            {
                spent += offerCost;
                if (spent < budget && !lineup.Has(row) && lineup.TryEnter(row, Loss()))
                {
                    spent += putCost;
                    Remember();
                }

                if (tolls is not null && ++offers % lesson == 0)
                {
                    tolls.Learn();
                    lineup.DropHarmful(Loss());
                    Remember();
                }
            }
        }

        return best;
    }

    private static long TollCost(Instance instance, SwapState state) =>
        NeedsTolls(instance) ? Tolls.CostOf(instance.Constraint.Rules!, state.Picks.Length) : 0;

    /// <summary>Most picks may be worthless, and there only to meet minimums.</summary>
    private static double ScaleOfTolls(Lineup lineup, double worth) =>
        worth > 0 ? worth : Math.Max(Math.Abs(lineup.Merit) / lineup.Picks.Length, 1e-100);

    /// <summary>
    /// The median loss of a pick, but no more than its share of the merit: far clusters make a loss huge.
    /// </summary>
    private static double WorthOfAPick(Lineup lineup)
    {
        double[] losses =
        [
            .. lineup
                .Picks.Index()
                .Where(pick => pick.Item != SwapState.Empty)
                .Select(pick => lineup.State.Loss(pick.Index))
                .Order(),
        ];
        return losses.Length == 0
            ? 0
            : Math.Clamp(losses[losses.Length / 2], 0, Math.Abs(lineup.Merit) / losses.Length);
    }
}
