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

    /// <param name="rows">The candidates.</param>
    /// <param name="budget">The cycles to spend.</param>
    /// <returns>The best picks that it saw, by slot.</returns>
    public static int[] Run(Lineup lineup, int[] rows, double budget, SeededRandom random)
    {
        var worth = WorthOfAPick(lineup);
        int[] best = [.. lineup.Picks];
        var bestMerit = lineup.Merit;
        var priceCost = lineup.State.PriceCost;
        var putCost = lineup.State.PutCost;
        for (var spent = 0.0; spent < budget;)
        {
            lineup.Instance.Cancellation.ThrowIfCancellationRequested();
            var temperature = worth * Hottest * Math.Pow(Coldest / Hottest, spent / budget);
            lineup.DropHarmful(0);
            foreach (var row in random.Shuffled(rows))
            {
                spent += priceCost;
                if (
                    spent < budget
                    && !lineup.Has(row)
                    && lineup.TryEnter(row, temperature * Math.Log(1 - random.NextDouble()))
                )
                {
                    spent += putCost;
                    if (lineup.Merit > bestMerit)
                    {
                        bestMerit = lineup.Merit;
                        lineup.Picks.CopyTo(best, 0);
                    }
                }
            }
        }

        return best;
    }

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
