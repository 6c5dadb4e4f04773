using Understudy.Primitives;

namespace Understudy.Constraints;

/// <summary>
/// One column's minimums and maximums as a matroid (El Halabi et al. 2020): a set is independent if it breaks no
/// maximum and Σ max(picks of a group, its minimum) ≤ size. Every basis then meets the minimums.
/// </summary>
internal sealed class ColumnMatroid(RuleTable rules, int column) : Matroid
{
    private readonly int required = rules.Groups.Where(group => group.Column == column).Sum(group => group.Least);

    public override RuleTable? Rules => rules.Columns == 1 && rules.Costs is null ? rules : null;

    public override IndependentSet Start() => new Set(rules, column, required);

    public override ulong Kind(int row) => Hashing.Mix(rules.Groups[rules.GroupsOf(row)[column]].Label);

    private sealed class Set(RuleTable rules, int column, int required) : TruncatedSet(rules.MostPicks)
    {
        private readonly int[] counts = new int[rules.Groups.Length];

        /// <summary>Places that are neither taken nor held open for a minimum.</summary>
        private int spare = rules.MostPicks - required;

        protected override bool Fits(int row)
        {
            var group = GroupOf(row);
            return !IsAtMaximum(group) && (spare > 0 || IsBelowMinimum(group));
        }

        protected override int[] Blockers(int row)
        {
            var own = GroupOf(row);
            bool MakesRoom(int group) =>
                group == own || (!IsAtMaximum(own) && counts[group] > rules.Groups[group].Least);
            return [.. Rows.Where(member => MakesRoom(GroupOf(member)))];
        }

        protected override void Enter(int row)
        {
            spare -= IsBelowMinimum(GroupOf(row)) ? 0 : 1;
            counts[GroupOf(row)]++;
        }

        protected override void Leave(int row)
        {
            counts[GroupOf(row)]--;
            spare += IsBelowMinimum(GroupOf(row)) ? 0 : 1;
        }

        private int GroupOf(int row) => rules.GroupsOf(row)[column];

        private bool IsAtMaximum(int group) => counts[group] >= rules.Groups[group].Most;

        private bool IsBelowMinimum(int group) => counts[group] < rules.Groups[group].Least;
    }
}
