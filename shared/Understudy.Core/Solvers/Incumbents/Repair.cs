namespace Understudy.Solvers;

/// <summary>
/// The rule by which an incumbent selection changes: holes are filled, and another pick moves only for a gain that
/// matters.
/// </summary>
internal static class Repair
{
    /// <summary>A set that is within this share of the best known is good enough to leave as it is.</summary>
    public const double Tolerance = 0.01;

    /// <summary>A swap must gain this share of what one pick is worth on average…</summary>
    private const double MarginOfAPick = 0.1;

    /// <summary>…or this share of the whole, if that is less.</summary>
    private const double MarginOfAll = 0.004;

    /// <param name="survivors">In the user's measure.</param>
    /// <param name="slots">The most rows that a set can have.</param>
    /// <param name="isForeseen">
    /// Whether the rows were chosen with these picks in mind. If not, swap candidates are few and every loss is large,
    /// so only the margin of a pick applies.
    /// </param>
    public static SearchState Run(Instance survivors, Incumbent incumbent, int slots, bool isForeseen = true)
    {
        var search = Filled(survivors, incumbent, slots);
        var margin = MarginOf(search, isForeseen ? MarginOfAll : MarginOfAPick);

        // No swap improved on the incumbent picks, so none gains much more than has been lost since.
        if (
            search.ObjectiveValue >= incumbent.ObjectiveValue - margin
            || IsNear(Descended(search, margin), incumbent.ObjectiveValue)
        )
        {
            return search;
        }

        if (Annealing.NeedsPenalties(survivors) && search.State.IsQuick && CanSearch(search))
        {
            return Rearrangement.Of(search, incumbent.Picks, margin / 4);
        }

        var afresh = Completion.Greedy(survivors);
        if (survivors.Distance(afresh).CompareTo(survivors.Distance(search.Rows)) > 0)
        {
            return search;
        }

        var fresh = SearchState.Of(survivors, afresh, slots);
        return IsNear(search, fresh.ObjectiveValue) || IsNear(Refined(search), fresh.ObjectiveValue)
            ? search
            : Refined(fresh);
    }

    /// <summary>The incumbent, held to what swaps reach from it if that is more than it was worth.</summary>
    /// <inheritdoc cref="Run" path="/param"/>
    public static Incumbent Reappraised(Instance survivors, Incumbent incumbent, int slots)
    {
        var search = Filled(survivors, incumbent, slots);
        var reached = Descended(search, MarginOf(search, MarginOfAll)).ObjectiveValue;
        return incumbent with { ObjectiveValue = Math.Max(incumbent.ObjectiveValue, reached) };
    }

    public static bool IsNear(SearchState search, double value) =>
        search.ObjectiveValue >= value - (Tolerance * Math.Abs(value));

    /// <summary>Whether a request can afford a pass over the search's rows.</summary>
    public static bool CanSearch(SearchState search) =>
        Polisher.IsWorthwhile(search, effort: 1)
        && (double)search.Instance.Rows.Length * search.State.PriceCost <= search.Instance.Limits.Cycles;

    /// <summary>For a set that is clearly poor, smaller gains are worth a move too.</summary>
    public static SearchState Refined(SearchState search) => Descended(search, MarginOf(search, MarginOfAll) / 4);

    private static SearchState Filled(Instance survivors, Incumbent incumbent, int slots)
    {
        var picks = incumbent.Surviving(survivors.Within(survivors.Rows));
        var isWhole = picks.Length >= slots && survivors.Constraint.Shortfall(picks) == 0;
        return SearchState.Of(survivors, isWhole ? picks : Completion.Of(survivors, picks), slots);
    }

    private static double MarginOf(SearchState search, double mostShare) =>
        Math.Abs(search.ObjectiveValue) * Math.Min(mostShare, MarginOfAPick / search.Picks.Length);

    private static SearchState Descended(SearchState search, double margin)
    {
        if (CanSearch(search))
        {
            Descent.Run(search, margin, search.Instance.Limits.Repair);
        }

        return search;
    }
}
