using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Selecting;

/// <summary>Warns of what was asked for and is not in the answer. Each gives null if nothing is lacking.</summary>
internal static class Shortfalls
{
    private static readonly ulong Blank = Hashing.Label("");

    public static string? OfMinimums(UnmetMinimum[] unmet)
    {
        var lacking = Array.ConvertAll(unmet, minimum =>
            $"{minimum.Column} {Names.Quote(minimum.Group ?? "(erased)")} has {minimum.Picked} of {minimum.Minimum}"
        );
        return unmet.Length == 0 ? null : $"Minimums not met: {Names.List(lacking, longest: int.MaxValue)}.";
    }

    public static string? OfRoutes(double? unserved) =>
        unserved > 0 ? $"No pick has a route to {unserved} of the columns. The cost leaves them out." : null;

    /// <summary>Without a size, the rules are meant to set the number of picks.</summary>
    public static string? OfSize(Solved solved)
    {
        var problem = solved.Source.Problem;
        var picks = solved.Solution.Picks.Length;
        var size = solved.Request.Size ?? problem.Recipe.Constraint.Size;
        const string Elsewhere = "the summary has no more rows that fit. The data may: summarize it again.";
        return solved.IsShort ? $"There are fewer picks than were asked for, because {Elsewhere}"
            : picks < size ? $"There are only {picks} of the {size} picks asked for, because {Cause(solved)}."
            : null;
    }

    private static string Cause(Solved solved)
    {
        var instance = solved.Plan.Instance;
        var picks = solved.Solution.Picks;
        int[] others = [.. instance.Rows.Except(picks)];
        if (others.Any(instance.Constraint.Start(picks).CanAdd))
        {
            return "no further row that the rules allow would add anything";
        }

        var spec = solved.Source.Problem.Recipe.Constraint;
        string[] rules = solved.Source.Problem.Model.IsOwn ? [] : [.. RulesAgainst(others, spec, solved)];
        return rules.Length > 0 ? $"every other row would break {string.Join(", or ", rules)}"
            : others.Length > 0 ? "the rules allow no more"
            : "no other row can be picked";
    }

    private static IEnumerable<string> RulesAgainst(int[] others, ConstraintSpec spec, Solved solved)
    {
        var table = solved.Plan.Instance.Constraint.Rules;
        var picks = solved.Solution.Picks;
        var rows = solved.Source.Rows;
        foreach (var (column, stated) in spec.Quotas.Index())
        {
            var quota = table?.Quotas[column] ?? new Quota(stated, new Dictionary<ulong, long>(), spec.MostPicks);
            ulong GroupOf(int row) => rows.Sets(rows.Inputs.Length - spec.Inputs.Length + column)[row][0];
            var picked = picks.CountBy(GroupOf).ToDictionary();
            var full = others.Select(GroupOf).Where(group => picked.GetValueOrDefault(group) >= quota.Most(group));
            if (full.Any())
            {
                var blanks = full.Contains(Blank) ? others.Concat(picks).Count(row => GroupOf(row) == Blank) : 0;
                yield return $"the quota on {Names.Quote(stated.Column)}"
                    + (blanks > 0 ? $", in which the {blanks} rows with an empty cell are one group" : "");
            }
        }

        var left = table?.Total - table?.CostOf(picks);
        if (spec.Budget is { } budget && others.Any(row => table?.CostOf(row) > left))
        {
            yield return $"the budget of {Names.Quote(budget.Column)}";
        }

        var frame = (table?.Frame ?? solved.Plan.Instance.Constraint).Start(picks);
        if ((spec.Slots is not null || spec.Forest is not null) && !others.All(frame.CanAdd))
        {
            yield return spec.Slots is { } slots ? $"the slots of {Names.Quote(slots.Column)}" : "the forest";
        }
    }
}
