using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>Polishes another solver's picks from data, among as many of the rows as that can afford.</summary>
/// <param name="shortlists">Whether a sample of the rows can tell where the picks belong.</param>
internal sealed class SwapSolver(ISolver start, SampledInstances samples, RowBlock rows, double effort, bool shortlists)
    : ISolver
{
    public string Description =>
        $"{start.Description}, then swaps"
        + (samples.JudgingRows > 0 ? $" judged on {samples.JudgingRows:N0} rows" : "");

    public Solution Solve(Instance instance, Meter meter)
    {
        var started = start.Solve(instance.Measured, meter.Part(0, 0.5));
        var (picks, shortlist) = Polish(instance, started.Picks);
        return Solution.Filled(instance, picks, started.Solver) with { Greedy = started.Greedy, Shortlist = shortlist };
    }

    private (int[] Picks, int[]? Shortlist) Polish(Instance instance, int[] picks)
    {
        // Under a budget the rank counts the cheapest rows, and only greedy's set tells how many picks there are.
        if (picks.Length == 0 || !instance.Limits.AffordsSwaps(picks.Length, effort))
        {
            return (picks, null);
        }

        var search = SearchState.Of(samples.Judging(picks).Measured, picks, instance.MostPicks);
        if (!Polisher.IsWorthwhile(search, effort))
        {
            return (picks, null);
        }

        var shortlisted = shortlists ? Shortlisted(instance, search) : search;
        var among = shortlisted.Instance;
        return (Polisher.Polish(among, shortlisted.Rows, instance.MostPicks, effort), among.Rows);
    }

    /// <summary>
    /// With too many rows, a sample of them finds where the picks belong, and one pass the rows that suit those places.
    /// </summary>
    private SearchState Shortlisted(Instance onReference, SearchState search)
    {
        var judging = search.Instance;
        var slots = judging.MostPicks;
        var affordable = effort * judging.Limits.RepeatedPass / search.State.PriceCost;
        var count = (int)Math.Clamp(affordable, 4 * slots, int.MaxValue);
        if (count >= judging.Rows.Length)
        {
            return search;
        }

        Instance Among(IEnumerable<int> some) => judging with { Rows = [.. some.Union(samples.Outliers).Order()] };
        var sample = Ranking.First(rows, judging.Rows, judging.Seed, Ranking.Sample, count / 4);
        var placed = Polisher.Polish(Among(sample.Union(search.Rows)), search.Rows, slots, effort / 2);
        var promising = Polisher.Promising(
            SearchState.Of(onReference.Measured, placed, slots),
            count / 2,
            new(judging.Seed, "shortlist")
        );
        return SearchState.Of(Among(promising), placed, slots);
    }
}
