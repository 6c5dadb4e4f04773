namespace Understudy.Solvers;

/// <summary>
/// The rule by which a standing selection changes: holes are filled, and another pick moves only for a gain that
/// matters.
/// </summary>
internal static class Settling
{
    /// <summary>A set that is within this share of the best known is good enough to leave as it is.</summary>
    public static readonly double Tolerance = Polisher.Env("TOL", 0.01);

    /// <summary>A swap must gain this share of what one pick is worth on average…</summary>
    private static readonly double MarginOfAPick = Polisher.Env("MPICK", 0.1);

    /// <summary>…or this share of the whole, if that is less.</summary>
    private static readonly double MarginOfAll = Polisher.Env("MALL", 0.004);

    /// <summary>The cycles of one descent: about a tenth of a second.</summary>
    private const double Budget = 5e8;

    /// <param name="survivors">In the user's measure.</param>
    /// <param name="slots">The most rows that a set can have.</param>
    public static Lineup Settle(Instance survivors, StandingSelection standing, int slots)
    {
        var cast = standing.Cast(survivors);
        var lineup = Lineup.Of(survivors, cast.Length < slots ? LazyGreedy.Run(survivors, cast).Picks : cast, slots);
        var margin = Math.Abs(lineup.Merit) * Math.Min(MarginOfAll, MarginOfAPick / slots);

        // No swap improved on the standing picks, so none gains much more than has been lost since.
        if (lineup.Merit >= standing.Merit - margin)
        {
            return lineup;
        }

        lineup = Descended(lineup, margin);
        if (IsNear(lineup, standing.Merit))
        {
            return lineup;
        }

        var fresh = Lineup.Of(survivors, LazyGreedy.Solve(survivors), slots);
        lineup = IsNear(lineup, fresh.Merit) ? lineup : Descended(lineup, margin / 4);
        return IsNear(lineup, fresh.Merit) ? lineup : Descended(fresh, margin / 4);
    }

    public static bool IsNear(Lineup lineup, double merit) => lineup.Merit >= merit - (Tolerance * Math.Abs(merit));

    private static Lineup Descended(Lineup lineup, double margin)
    {
        if (
            Polisher.IsWorthwhile(lineup, effort: 1)
            && (double)lineup.Instance.Rows.Length * lineup.State.PriceCost <= Polisher.PassBudget
        )
        {
            Descent.Run(lineup, margin, Budget);
        }

        return lineup;
    }
}
