using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Settles a set under crossing quotas or a budget, where making room for a good row takes moves of several picks. It
/// is a short annealing in which a standing pick leaves only for more than a margin.
/// </summary>
internal static class Rearrangement
{
    /// <summary>The cycles for each standing pick that is gone: a few milliseconds, so one deletion is quick.</summary>
    private const double BudgetOfAHole = 1.5e7;

    private const double LargestBudget = 5e8;

    /// <summary>It takes fewer candidates rather than fewer sweeps than the tolls need to be learned.</summary>
    private const int FewestSweeps = 40;

    /// <summary>More sweeps than this find nothing more.</summary>
    private const int SweepsForEachPick = 12;

    /// <summary>Never worse than <paramref name="lineup"/>.</summary>
    public static Lineup Of(Lineup lineup, int[] standing, double margin)
    {
        var instance = lineup.Instance;
        var slots = lineup.Picks.Length;
        var holes = Math.Max(1, standing.Count(pick => !instance.Holds(pick)));
        var budget = Math.Min(holes * BudgetOfAHole, LargestBudget);
        var random = new SeededRandom(instance.Seed, "settling");
        var count = (int)(budget / FewestSweeps / Annealing.OfferCost(instance, lineup.State));
        var candidates = Polisher.Promising(lineup, Math.Max(count, 4 * slots), random);

        var narrowed = new Lineup(instance, lineup.State.Narrowed(candidates)());
        var sweep = (double)candidates.Length * Annealing.OfferCost(instance, narrowed.State);
        budget = Math.Min(budget, SweepsForEachPick * slots * sweep);
        var picks = Annealing.Run(narrowed, candidates, budget, random, new(standing, margin));
        var annealed = new Lineup(instance, instance.Objective.Swaps(picks));
        return annealed.Merit > lineup.Merit ? annealed : lineup;
    }
}
