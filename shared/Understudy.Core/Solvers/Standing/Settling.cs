namespace Understudy.Solvers;

/// <summary>
/// The rule by which a standing selection changes: holes are filled, and another pick moves only for a gain that
/// matters.
/// </summary>
internal static class Settling
{
    /// <summary>A set that is within this share of the best known is good enough to leave as it is.</summary>
    public const double Tolerance = 0.01;

    /// <summary>A swap must gain this share of what one pick is worth on average…</summary>
    private const double MarginOfAPick = 0.1;

    /// <summary>…or this share of the whole, if that is less.</summary>
    private const double MarginOfAll = 0.004;

    /// <summary>The cycles of one descent: about a tenth of a second.</summary>
    private const double Budget = 5e8;

    /// <param name="survivors">In the user's measure.</param>
    /// <param name="slots">The most rows that a set can have.</param>
    /// <param name="isForeseen">
    /// Whether the rows were chosen with these picks in mind. If not, stand-ins are few and every loss is large, so
    /// only the margin of a pick applies.
    /// </param>
    public static Lineup Settle(Instance survivors, StandingSelection standing, int slots, bool isForeseen = true)
    {
        var cast = standing.Cast(survivors.Within(survivors.Rows));
        var isWhole = cast.Length >= slots && survivors.Constraint.Shortfall(cast) == 0;
        var lineup = Lineup.Of(survivors, isWhole ? cast : Completion.Of(survivors, cast), slots);
        var margin = MarginOf(lineup, isForeseen ? MarginOfAll : MarginOfAPick);

        // No swap improved on the standing picks, so none gains much more than has been lost since.
        if (lineup.Merit >= standing.Merit - margin || IsNear(Descended(lineup, margin), standing.Merit))
        {
            return lineup;
        }

        if (Annealing.NeedsTolls(survivors) && lineup.State.IsQuick && CanSearch(lineup))
        {
            return Rearrangement.Of(lineup, standing.Picks, margin / 4);
        }

        var afresh = Completion.Greedy(survivors);
        if (survivors.Distance(afresh).CompareTo(survivors.Distance(lineup.Rows)) > 0)
        {
            return lineup;
        }

        var fresh = Lineup.Of(survivors, afresh, slots);
        return IsNear(lineup, fresh.Merit) || IsNear(Refined(lineup), fresh.Merit) ? lineup : Refined(fresh);
    }

    public static bool IsNear(Lineup lineup, double merit) => lineup.Merit >= merit - (Tolerance * Math.Abs(merit));

    /// <summary>Whether a request can afford a pass over the lineup's rows.</summary>
    public static bool CanSearch(Lineup lineup) =>
        Polisher.IsWorthwhile(lineup, effort: 1)
        && (double)lineup.Instance.Rows.Length * lineup.State.PriceCost <= Polisher.PassBudget;

    /// <summary>For a set that is clearly poor, smaller gains are worth a move too.</summary>
    public static Lineup Refined(Lineup lineup) => Descended(lineup, MarginOf(lineup, MarginOfAll) / 4);

    private static double MarginOf(Lineup lineup, double mostShare) =>
        Math.Abs(lineup.Merit) * Math.Min(mostShare, MarginOfAPick / lineup.Picks.Length);

    private static Lineup Descended(Lineup lineup, double margin)
    {
        if (CanSearch(lineup))
        {
            Descent.Run(lineup, margin, Budget);
        }

        return lineup;
    }
}
