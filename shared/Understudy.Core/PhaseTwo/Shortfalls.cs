using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>Lists the minimums that some picks do not meet.</summary>
internal static class Shortfalls
{
    /// <summary>Refuses a question whose rows, before any deletion, are too few for a minimum.</summary>
    public static void RequireNone(Instance asked, RowBlock rows)
    {
        if (Of(asked.Constraint, rows, asked.Rows) is [_, ..] scarce)
        {
            const string Fault = "The request leaves groups fewer rows than their minimums";
            var groups = scarce.Select(unmet =>
                $"{unmet.Column} {Names.Quote(unmet.Group ?? "")} (needs {unmet.Minimum}, has {unmet.Picked})"
            );
            throw new InvalidInputException($"{Fault}: {Names.List([.. groups], int.MaxValue)}.", $"{Fault}.");
        }
    }

    /// <summary>In the order of the quotas.</summary>
    public static UnmetMinimum[] Of(Feasibility constraint, RowBlock rows, int[] picks)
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
