using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Settles a set under crossing quotas or a budget, where making room for a good row takes moves of several picks. It
/// is a short annealing in which an incumbent pick leaves only for more than a margin.
/// </summary>
internal static class Rearrangement
{
    /// <summary>
    /// The cycles for each incumbent pick that is gone: a few milliseconds, so one deletion is quick.
    /// </summary>
    private const double BudgetOfAHole = 1.5e7;

    /// <summary>It takes fewer candidates rather than fewer sweeps than the penalties need to be learned.</summary>
    private const int FewestSweeps = 40;

    /// <summary>More sweeps than this find nothing more.</summary>
    private const int SweepsForEachPick = 12;

    /// <summary>Never worse than <paramref name="search"/>.</summary>
    public static SearchState Of(SearchState search, int[] incumbent, double margin)
    {
        var instance = search.Instance;
        var slots = search.Picks.Length;
        var holes = Math.Max(1, incumbent.Count(pick => !instance.Holds(pick)));
        var budget = Math.Min(holes * BudgetOfAHole, instance.Limits.Repair);
        var random = new SeededRandom(instance.Seed, "settling");
        var count = (int)(budget / FewestSweeps / Annealing.OfferCost(instance, search.State));
        var candidates = Polisher.Promising(search, Math.Max(count, 4 * slots), random);

        var narrowed = new SearchState(instance, search.State.Narrowed(candidates)());
        var sweep = (double)candidates.Length * Annealing.OfferCost(instance, narrowed.State);
        budget = Math.Min(budget, SweepsForEachPick * slots * sweep);
        var picks = Annealing.Run(narrowed, candidates, budget, random, new(incumbent, margin));
        var annealed = new SearchState(instance, instance.Objective.Swaps(picks));
        return annealed.ObjectiveValue > search.ObjectiveValue ? annealed : search;
    }
}
