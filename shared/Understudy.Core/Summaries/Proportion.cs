using Understudy.Constraints;
using Understudy.Recipes;

namespace Understudy.Summaries;

/// <summary>What a proportional quota's limits follow from: a group gets size × its rows ÷ all rows.</summary>
/// <param name="Size">The recipe's.</param>
/// <param name="Groups">Those that a row at hand names, with their rows when the summary was built.</param>
internal sealed record Proportion(string Column, int Size, long Rows, Proportion.Group[] Groups)
{
    public static Proportion[] Of(SummaryContents contents)
    {
        var spec = contents.Problem.Recipe.Constraint;
        if (!spec.Quotas.Any(quota => quota.Proportional))
        {
            return [];
        }

        var rows = contents.RowsAtHand();
        var rules = contents.Problem.Model.Constraint.Over(rows).Rules!;

        Proportion OfQuota(QuotaSpec quota, int column)
        {
            var sizes = contents.Problem.Groups.Rows[column];
            var groups =
                from row in rows.AllRows()
                group row by rules.Groups[rules.GroupsOf(row)[column]].Label into members
                let name = GroupNames.Of(rules.Quotas[column], members.Key, rows, members)
                where name is not null
                select new Group(name, sizes.GetValueOrDefault(members.Key));
            return new(quota.Column, spec.MostPicks, sizes.Values.Sum(), [.. groups]);
        }

        return
        [
            .. spec
                .Quotas.Index()
                .Where(quota => quota.Item.Proportional)
                .Select(quota => OfQuota(quota.Item, quota.Index)),
        ];
    }

    internal sealed record Group(string Name, long Rows);
}
