using System.Runtime.CompilerServices;

namespace Understudy.Constraints;

/// <summary>
/// What a changing set pays for the rules of a table: an augmented Lagrangian. Each rule has a price for every pick
/// that it counts, and a weight on the square of the picks by which it is missed. With the right prices, rows of
/// different groups compete on equal terms, and a small weight lets a search pass through a broken rule.
/// </summary>
internal sealed class Penalties
{
    /// <summary>Stands for no row, in a move that only adds or only drops.</summary>
    public const int Nobody = -1;

    /// <summary>
    /// What any overrun of the budget adds, in its weight, so that a search does not rest just beyond it.
    /// </summary>
    private const double OverrunStep = 0.05;

    /// <summary>The steps of one lesson. They are small, since a set takes several to answer a new price.</summary>
    private const double PriceRate = 0.1;
    private const double Growth = 1.05;
    private const double Shrink = 0.9;

    /// <summary>
    /// Learned weights stay within this factor of the first, so that they neither vanish nor overflow.
    /// </summary>
    private const double WeightRange = 1e4;

    private readonly RuleTable rules;
    private readonly double firstWeight;
    private readonly int[] counts;

    /// <summary>For each group, then for the budget.</summary>
    private readonly Terms[] terms;

    /// <summary>The rules that have been broken at some time. No other has a price.</summary>
    private readonly List<int> active = [];
    private readonly List<int> broken = [];

    /// <summary>
    /// The budget is measured in the mean cost of a pick, so that its weight compares with the others.
    /// </summary>
    private readonly double picksPerUnit;
    private long spent;
    private int excess;

    public Penalties(RuleTable rules, ReadOnlySpan<int> picks, double weight)
    {
        this.rules = rules;
        firstWeight = weight;
        counts = rules.Count(picks);
        terms = new Terms[counts.Length + 1];
        Array.Fill(terms, new() { Weight = weight });
        picksPerUnit = Math.Max(1.0, picks.Length) / Math.Max(1, rules.Total);
        foreach (var row in picks)
        {
            spent += rules.CostOf(row);
        }

        for (var group = 0; group < counts.Length; group++)
        {
            Tally(group, 1);
            Update(group);
        }

        Update(BudgetRule);
    }

    /// <summary>The picks that groups lack, added up.</summary>
    public int Shortfall { get; private set; }

    /// <summary>Whether no maximum is broken, and not the budget.</summary>
    public bool IsWithinLimits => excess == 0 && spent <= rules.Total;

    /// <summary>The numbers of the groups that are out of their limits, and <see cref="BudgetRule"/>.</summary>
    public IReadOnlyList<int> Broken => broken;

    public int BudgetRule => counts.Length;

    public bool IsShort(int rule) => rule != BudgetRule && counts[rule] < rules.Groups[rule].Least;

    /// <summary>What the penalty would rise by if <paramref name="row"/> took the place of a pick.</summary>
    public double Change(int row, int pick)
    {
        var change = 0.0;
        for (var column = 0; column < rules.Columns; column++)
        {
            var entered = GroupOf(row, column);
            var left = GroupOf(pick, column);
            if (entered != left)
            {
                change +=
                    (entered == Nobody ? 0 : terms[entered].Entering) + (left == Nobody ? 0 : terms[left].Leaving);
            }
        }

        return rules.Costs is null ? change : change + Spending(Cost(row) - Cost(pick));
    }

    /// <summary>What one more pick in a group would add to the penalty.</summary>
    public double Entering(int group) => terms[group].Entering;

    /// <summary>The same for one pick fewer.</summary>
    public double Leaving(int group) => terms[group].Leaving;

    /// <summary>The same for spending so much more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Spending(long more) => BudgetPenalty(spent + more) - terms[BudgetRule].Now;

    /// <summary>
    /// Whether that move breaks no maximum and not the budget, and takes no group further below its minimum.
    /// </summary>
    public bool Permits(int row, int pick)
    {
        var permits = spent + Cost(row) - Cost(pick) <= rules.Total;
        for (var column = 0; permits && column < rules.Columns; column++)
        {
            var entered = GroupOf(row, column);
            var left = GroupOf(pick, column);
            permits =
                entered == left
                || (
                    (entered == Nobody || counts[entered] < rules.Groups[entered].Most)
                    && (left == Nobody || counts[left] > rules.Groups[left].Least)
                );
        }

        return permits;
    }

    /// <summary>Puts <paramref name="row"/> in the place of a pick.</summary>
    public void Move(int row, int pick)
    {
        Count(pick, -1);
        Count(row, 1);
        spent += Cost(row) - Cost(pick);
        Update(BudgetRule);
    }

    /// <summary>Makes each rule that is broken now weigh more.</summary>
    public void Raise(Func<int, double> amount)
    {
        foreach (var rule in broken)
        {
            terms[rule].Weight += amount(rule);
            Update(rule);
        }
    }

    /// <summary>
    /// Moves each price along the penalty's slope, as the method of multipliers does. The weights of broken rules then
    /// grow; if none is broken, all shrink. So the set keeps crossing the edge of what is allowed.
    /// </summary>
    public void Learn()
    {
        var isAllowed = broken.Count == 0;
        foreach (var rule in active)
        {
            ref var own = ref terms[rule];
            var miss =
                rule == BudgetRule
                    ? own.Miss((spent - rules.Total) * picksPerUnit, default)
                    : own.Miss(counts[rule], rules.Groups[rule]);
            own.Price += PriceRate * 2 * own.Weight * miss;
            own.Weight = Math.Clamp(
                own.Weight
                    * (
                        own.IsBroken ? Growth
                        : isAllowed ? Shrink
                        : 1
                    ),
                firstWeight / WeightRange,
                firstWeight * WeightRange
            );
            Update(rule);
        }
    }

    private long Cost(int row) => row == Nobody ? 0 : rules.CostOf(row);

    private int GroupOf(int row, int column) =>
        row == Nobody ? Nobody : rules.Memberships[(row * rules.Columns) + column];

    private void Count(int row, int step)
    {
        foreach (var group in row == Nobody ? [] : rules.GroupsOf(row))
        {
            Tally(group, -1);
            counts[group] += step;
            Tally(group, 1);
            Update(group);
        }
    }

    private void Tally(int group, int sign)
    {
        Shortfall += sign * Math.Max(0, rules.Groups[group].Least - counts[group]);
        excess += sign * Math.Max(0, counts[group] - rules.Groups[group].Most);
    }

    private void Update(int rule)
    {
        ref var own = ref terms[rule];
        if (rule == BudgetRule)
        {
            own.Now = BudgetPenalty(spent);
            Note(rule, spent > rules.Total);
            return;
        }

        var limits = rules.Groups[rule];
        own.Now = own.Penalty(counts[rule], limits);
        own.Entering = own.Penalty(counts[rule] + 1, limits) - own.Now;
        own.Leaving = own.Penalty(counts[rule] - 1, limits) - own.Now;
        Note(rule, counts[rule] < limits.Least || counts[rule] > limits.Most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BudgetPenalty(long cost) =>
        terms[BudgetRule].Penalty((cost - rules.Total) * picksPerUnit, default)
        + (cost > rules.Total ? OverrunStep * terms[BudgetRule].Weight : 0);

    private void Note(int rule, bool isBroken)
    {
        ref var own = ref terms[rule];
        if (isBroken && !own.IsBroken)
        {
            broken.Add(rule);
        }
        else if (own.IsBroken && !isBroken)
        {
            broken.Remove(rule);
        }

        if (isBroken && !own.IsActive)
        {
            active.Add(rule);
        }

        own.IsBroken = isBroken;
        own.IsActive |= isBroken;
    }

    /// <summary>One rule's part of the penalty.</summary>
    private struct Terms
    {
        public double Price;
        public double Weight;

        // The penalty now, and what one pick more and one fewer would add to it.
        public double Now;
        public double Entering;
        public double Leaving;
        public bool IsBroken;
        public bool IsActive;

        /// <summary>How far a count lies from the place within the limits to which the price draws it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Miss(double count, RuleTable.Group limits)
        {
            var wanted = double.MinNative(count + (Price / (2 * Weight)), limits.Most);
            return count - (limits.Least > 0 ? double.MaxNative(wanted, limits.Least) : wanted);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Penalty(double count, RuleTable.Group limits)
        {
            var miss = Miss(count, limits);
            return miss * (Price + (Weight * miss));
        }
    }
}
