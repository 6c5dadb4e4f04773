using Understudy.Primitives;
using Understudy.Recipes;
using static System.FormattableString;

namespace Understudy.Constraints;

/// <summary>
/// What a census proves of the rules: how many rows they allow, and where they cannot be met. For one column, with or
/// without a budget, it misses no contradiction. Beyond that the question is NP-hard, and it tries each pair of
/// columns.
/// </summary>
internal sealed class RuleAudit
{
    private readonly ConstraintSpec spec;
    private readonly Census census;
    private readonly Quota[] quotas;
    private readonly ILookup<ulong, int>[] groups;
    private readonly Budget? budget;

    /// <summary>For each cell, the most picks that it can have.</summary>
    private readonly int[] available;

    public RuleAudit(ConstraintSpec spec, Census census, GroupSizes sizes)
    {
        this.spec = spec;
        this.census = census;
        quotas = sizes.Quotas(spec);
        groups = [.. Columns.Select(census.Groups)];
        budget = spec.Budget is null ? null : new(spec.Budget.Total);
        available = [.. census.Cells.Select((cell, at) => (int)Math.Min(cell.Pickable, MostOfCell(at)))];
    }

    /// <summary>No allowed set is larger. It is the rank where the rules are one column's.</summary>
    public int MostPicks =>
        (int)
            Columns
                .Select(Capacity)
                .Append(Affordable(CheapestOf(census.Examples.AllRows())))
                .Append(spec.MostPicks)
                .Min();

    private IEnumerable<int> Columns => Enumerable.Range(0, quotas.Length);

    /// <summary>Refuses minimums that contradict their own maximums or the size.</summary>
    public void RequireConsistent() => Refuse(Columns.SelectMany(Contradictions));

    /// <summary>Refuses minimums that the rows cannot meet.</summary>
    public void RequireAttainable() =>
        Refuse(
            Columns
                .SelectMany(Shortages)
                .Concat(Columns.SelectMany(Overruns))
                .Concat(Columns.SelectMany(one => Columns.SelectMany(other => Clashes(one, other))))
        );

    private static void Refuse(IEnumerable<(string Fault, string Groups)> faults)
    {
        if (faults.FirstOrDefault() is ({ } fault, var named))
        {
            throw new InvalidInputException($"{fault}: {named}.", $"{fault}.");
        }
    }

    private IEnumerable<(string, string)> Contradictions(int column)
    {
        var quota = quotas[column];
        if (Array.FindAll(quota.Required, group => quota.Least(group) > quota.Most(group)) is [_, ..] above)
        {
            yield return (
                $"The quota on {Title(column)} has minimums above its maximums",
                List(column, above, group => $"at least {quota.Least(group)}, at most {quota.Most(group)}")
            );
        }

        if (Required(column) > spec.MostPicks)
        {
            yield return (
                $"The minimums of {Title(column)} add up to {Required(column)} picks, and the size is {spec.MostPicks}",
                Minimums(column, quota.Required)
            );
        }
    }

    private IEnumerable<(string, string)> Shortages(int column)
    {
        var quota = quotas[column];
        long Rows(ulong group) => groups[column][group].Sum(cell => census.Cells[cell].Pickable);
        if (Array.FindAll(quota.Required, group => quota.Least(group) > Rows(group)) is [_, ..] scarce)
        {
            yield return (
                $"Groups of {Title(column)} have fewer rows that can be picked than their minimums",
                List(column, scarce, group => $"needs {quota.Least(group)}, has {Rows(group)}")
            );
        }
    }

    private IEnumerable<(string, string)> Overruns(int column)
    {
        var quota = quotas[column];
        IEnumerable<double> Cheapest(ulong group) => CheapestOf(groups[column][group]).Take(quota.Least(group));
        string Price(ulong group) => Invariant($"{quota.Least(group)} for {Cheapest(group).Sum():G15}");

        double[] kept = [.. census.Cells.SelectMany(cell => cell.Kept)];
        double[] costs = [.. kept, .. quota.Required.SelectMany(Cheapest)];
        if (
            budget is not null
            && quota.Required.Length > 0
            && costs.Take(spec.MostPicks * 2).Sum(budget.Units) > budget.Total
        )
        {
            var buyers = $"The minimums of {Title(column)}{(kept.Length > 0 ? " and the kept rows" : "")}";
            yield return (
                Invariant($"{buyers} cost at least {costs.Sum():G15}, and the budget is {spec.Budget!.Total:G15}"),
                List(column, quota.Required, Price)
            );
        }
    }

    private IEnumerable<(string, string)> Clashes(int one, int other)
    {
        if (one == other || Required(one) == 0)
        {
            yield break;
        }

        var within = Flow(one, other, quotas[other].Most);
        if (within.Flow < Required(one))
        {
            var needed = within.Blocked.Sum(quotas[one].Least);
            var limits = List(other, within.Blocking, group => $"at most {quotas[other].Most(group)}");
            yield return (
                $"Minimums of {Title(one)} need {needed} picks, and the other maximums leave "
                    + $"{needed - Required(one) + within.Flow} of their rows",
                Minimums(one, within.Blocked)
                    + (within.Blocking.Count > 0 ? $", against {limits} of {Title(other)}" : "")
            );
        }

        // A pick counts toward a minimum in each column, at best.
        var fewest = Required(one) + Required(other) - Flow(one, other, quotas[other].Least).Flow;
        if (fewest > spec.MostPicks)
        {
            yield return (
                $"The minimums of {Title(one)} and {Title(other)} together take {fewest} picks, "
                    + $"and the size is {spec.MostPicks}",
                $"{Minimums(one, quotas[one].Required)}; and {Minimums(other, quotas[other].Required)}"
            );
        }
    }

    private Transport Flow(int one, int other, Func<ulong, int> capacity) =>
        new(
            quotas[one].Required.ToDictionary(group => group, group => (long)quotas[one].Least(group)),
            quotas[one]
                .Required.SelectMany(group =>
                    groups[one]
                        [group]
                        .GroupBy(cell => census.GroupOf(cell, other))
                        .OrderBy(shared => shared.Key)
                        .Select(shared => (group, shared.Key, shared.Sum(cell => (long)available[cell])))
                ),
            capacity
        );

    private long Required(int column) => quotas[column].RequiredPicks;

    private int MostOfCell(int cell) =>
        Columns.Select(column => quotas[column].Most(census.GroupOf(cell, column))).Append(spec.MostPicks).Min();

    private long Capacity(int column) =>
        groups[column].Sum(group => Math.Min(quotas[column].Most(group.Key), group.Sum(cell => (long)available[cell])));

    private IEnumerable<double> CheapestOf(IEnumerable<int> cells) =>
        cells.SelectMany(cell => census.Cells[cell].Cheapest.Take(available[cell])).Order();

    private long Affordable(IEnumerable<double> rising)
    {
        var spent = 0L;
        return budget is null
            ? spec.MostPicks
            : rising.TakeWhile(cost => (spent += budget.Units(cost)) <= budget.Total).Count();
    }

    private string Title(int column) => Names.Quote(quotas[column].Column);

    private string Minimums(int column, IEnumerable<ulong> some) =>
        List(column, some, group => $"at least {quotas[column].Least(group)}");

    private string List(int column, IEnumerable<ulong> some, Func<ulong, string> counts)
    {
        string Name(ulong group) =>
            Names.Quote(GroupNames.Of(quotas[column], group, census.Examples, groups[column][group]) ?? "");
        return Names.List(
            [.. some.Select(group => $"{Name(group)} ({counts(group)})").Order(StringComparer.Ordinal)],
            int.MaxValue
        );
    }
}
