using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The gains of some rows of a block over each of several fixed sets: <c>[set][place among the rows]</c>.
/// </summary>
internal delegate double[][] Scorer(RowBlock block, int[] rows);

/// <summary>What rows are screened against: <paramref name="Sets"/> of the <paramref name="Chosen"/> rows.</summary>
internal sealed record Trial(RowBlock Chosen, int[][] Sets)
{
    /// <summary>
    /// With these, one more list follows those of the sets: the gains <see cref="Oracle.AtMultipliers"/>.
    /// </summary>
    public Multipliers[] Multipliers { get; init; } = [];

    /// <summary>
    /// Given if the sets are parts of these picks, and only tell which of them a row could replace. Gains over the
    /// sets may then leave out what two of the picks do better, and so are no bounds.
    /// </summary>
    public int[] Picks { get; init; } = [];

    /// <summary>How many lists of gains it gives.</summary>
    public int Lists => Sets.Length + (Multipliers is [] ? 0 : 1);
}

/// <summary>A fixed submodular f with f(∅) = 0, which can be put to the rows of any block.</summary>
internal interface IObjective
{
    bool HasQuickBounds => false;

    /// <summary>Itself, or the terms of a mix.</summary>
    IReadOnlyList<(double Weight, IObjective Objective)> Terms => [(1, this)];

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

    /// <summary>
    /// The same, but where it <see cref="HasQuickBounds"/> with close upper bounds in place of the gains. Those differ
    /// between kinds of processor.
    /// </summary>
    Scorer Screening(Trial trial)
    {
        var score = Given(trial.Chosen, trial.Sets);
        return trial.Multipliers is []
            ? score
            : (block, rows) => [.. score(block, rows), Over(block).AtMultipliers(trial.Multipliers).Gains(rows)];
    }

    /// <summary>
    /// The most by which any f(S), or any f(S | Z), exceeds what it was under <paramref name="before"/>, an f with more
    /// reference rows.
    /// </summary>
    double RiseSince(IObjective before) => 0;
}
