using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The gains of some rows of a block over each of several fixed sets: <c>[set][place among the rows]</c>.
/// </summary>
internal delegate double[][] Scorer(RowBlock block, int[] rows);

/// <summary>A fixed submodular f with f(∅) = 0, which can be put to the rows of any block.</summary>
internal interface IObjective
{
    /// <param name="rows">The rows to score.</param>
    /// <param name="warm">
    /// Whether they will be scored many times over, so that keeping intermediate results pays.
    /// </param>
    Oracle Over(RowBlock rows, bool warm = false);

    /// <summary>
    /// Scores other blocks' rows against <paramref name="sets"/> of the rows in <paramref name="chosen"/>. A set's own
    /// rows gain 0.
    /// </summary>
    Scorer Given(RowBlock chosen, int[][] sets) => new JoiningScorer(this, chosen, sets).Gains;

    /// <summary>The same with one more list after those of the sets: the gains <see cref="Oracle.AtPrices"/>.</summary>
    Scorer Given(RowBlock chosen, int[][] sets, Prices[] prices)
    {
        var score = Given(chosen, sets);
        return (block, rows) => [.. score(block, rows), Over(block).AtPrices(prices).Gains(rows)];
    }

    /// <summary>
    /// Upper bounds on the gains over all the <paramref name="chosen"/> rows, where they are quicker to find than the
    /// gains; else null. They may differ between processors, so no result may depend on them.
    /// </summary>
    Scorer? BoundsGiven(RowBlock chosen) => null;

    /// <summary>
    /// The most by which any f(S), or any f(S | Z), exceeds what it was under <paramref name="before"/>, an f with more
    /// reference rows.
    /// </summary>
    double RiseSince(IObjective before) => 0;
}
