using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// Greedy by gain per cost. It fails where a cheap row shuts out a great one, and greedy by gain where a dear row
/// shuts out many good ones, so a budget needs both (Khuller, Moss and Naor 1999).
/// </summary>
internal static class CostGreedy
{
    /// <summary>
    /// What a place counts for beside its cost: next to nothing, or as much as the mean cost allowed.
    /// </summary>
    private static readonly double[] PlaceWeights = [1e-9, 1];

    /// <summary>
    /// One set for a budget that binds alone, and one for a size that binds too; none without a budget.
    /// </summary>
    public static IEnumerable<int[]> Solve(Instance instance) =>
        instance.Constraint.Rules is { Costs: not null } rules
            ? PlaceWeights.Select(place =>
                LazyGreedy.Solve(instance with { Objective = new PerCost(instance.Objective, rules, place) })
            )
            : [];

    /// <summary>Its gains only fall, as f's do, which is all that lazy greedy needs.</summary>
    private sealed class PerCost(Oracle oracle, RuleTable rules, double place) : Oracle
    {
        public override int Tile => oracle.Tile;

        public override long Cost => oracle.Cost;

        public override GainState Start() => new State(oracle.Start(), rules, place);
    }

    private sealed class State(GainState state, RuleTable rules, double place) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            state.Gains(rows, gains);
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] /= rules.Burden(rows[i], place);
            }
        }

        public override void Add(int row) => state.Add(row);

        public override GainState Clone() => new State(state.Clone(), rules, place);
    }
}
