using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Evaluating;

/// <summary>What some picks do to the rules, counted anew.</summary>
internal static class RuleCheck
{
    /// <summary>Refuses a question whose rows, before any deletion, are too few for a minimum.</summary>
    public static void RequireRowsForMinimums(Feasibility constraint, RowBlock rows, int[] eligible)
    {
        if (Unmet(constraint, rows, eligible) is [_, ..] scarce)
        {
            const string Fault = "The request leaves groups fewer rows than their minimums";
            var groups = scarce.Select(unmet =>
                $"{unmet.Column} {Names.Quote(unmet.Group ?? "")} (needs {unmet.Minimum}, has {unmet.Picked})"
            );
            throw new InvalidInputException($"{Fault}: {Names.List([.. groups], int.MaxValue)}.", $"{Fault}.");
        }
    }

    /// <summary>Whether the picks are distinct, and break no maximum and not the budget.</summary>
    public static bool Allows(Feasibility constraint, int[] picks) =>
        picks.Distinct().Count() == picks.Length
        && (constraint.Rules?.Frame ?? constraint).Fill(picks).Length == picks.Length
        && (
            constraint.Rules is not { } rules
            || (
                rules.CostOf(picks) <= rules.Total
                && rules.Count(picks).Zip(rules.Groups).All(group => group.First <= group.Second.Most)
            )
        );

    /// <summary>The picks' total of the budget's column; null without a budget.</summary>
    public static double? Spent(ConstraintSpec spec, RowBlock rows, int[] picks)
    {
        if (spec.Budget is null || picks.Length == 0)
        {
            return spec.Budget is null ? null : 0;
        }

        // In decimals, as they were written, so that three costs of 0.1 come to 0.3.
        var column = rows.Numbers(rows.Inputs.Length - spec.Inputs.Length + spec.CostSlot);
        return (double)((NumberColumn)column.Take(picks)).Singles().Sum(cost => (decimal)cost);
    }

    /// <summary>The minimums that the picks do not meet, in the order of the quotas.</summary>
    public static UnmetMinimum[] Unmet(Feasibility constraint, RowBlock rows, int[] picks)
    {
        if (constraint.Rules is not { } rules || rules.Shortfall(picks) == 0)
        {
            return [];
        }

        var counts = rules.Count(picks);
        var members = rules.Memberships.Index().ToLookup(member => member.Item, member => member.Index / rules.Columns);
        return
        [
            .. from numbered in rules.Groups.Index()
            let limits = numbered.Item
            where counts[numbered.Index] < limits.Least
            let quota = rules.Quotas[limits.Column]
            let name = GroupNames.Of(quota, limits.Label, rows, members[numbered.Index])
            select new UnmetMinimum(quota.Column, name, limits.Least, counts[numbered.Index]),
        ];
    }
}
