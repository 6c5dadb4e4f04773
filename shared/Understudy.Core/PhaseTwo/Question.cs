using Understudy.Constraints;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>A request put to the rows at hand: which of them may be picked, which must be, and how many.</summary>
/// <param name="Asked">Before the rows that are gone are taken out.</param>
/// <param name="Rank">The most rows in an allowed set.</param>
/// <param name="IsTheRecipes">Whether it differs from what the summary was made for by deletions alone.</param>
internal sealed record Question(Instance Asked, Instance Survivors, int Rank, bool IsTheRecipes)
{
    /// <param name="all">The rows that the recipe lets be picked.</param>
    /// <param name="find">The row of an id to keep; null to leave it out.</param>
    public static Question Of(
        Problem problem,
        RowBlock rows,
        Instance all,
        Request request,
        Func<string, int?> find,
        CancellationToken cancellation
    )
    {
        bool IsGone(int row) => request.Gone.Contains(rows.Keys[row]);
        if (request.Size > problem.Model.Constraint.MostPicks)
        {
            throw new InvalidInputException(
                $"The size {request.Size} is above the recipe's {problem.Model.Constraint.MostPicks}. "
                    + $"A request can only ask for fewer picks."
            );
        }

        int[] named = [.. request.Keep.Where(id => !request.Gone.Contains(Hashing.Key(id))).Select(find).OfType<int>()];

        // The recipe's rank does not count the rows that its filter bars, and those may be kept.
        var barred = named.Distinct().Count(row => !all.Holds(row));
        var mostPicks = Math.Min(problem.Parameters.Rank + barred, problem.Model.Constraint.MostPicks);
        var rank = Math.Min(request.Size ?? int.MaxValue, mostPicks);

        var asked = all with { Cancellation = cancellation };
        var isResized =
            request.Size < (all.Constraint.Rules is { IsProportional: true } rules ? rules.MostPicks : mostPicks);
        var isTheRecipes = request is { Keep.Count: 0, Where.Count: 0 } && !isResized;
        if (!isTheRecipes)
        {
            var constraint = isResized
                ? problem.Model.Constraint.WithSize(request.Size!.Value).Over(rows)
                : all.Constraint;
            var kept = Eligibility.Allowed(all.Kept.Where(row => !IsGone(row)).Union(named), rows, constraint);
            var passing = Array.FindAll(all.Rows, Condition.All(request.Where, rows, problem.Recipe.Input));
            asked = asked with
            {
                Constraint = constraint,
                Kept = kept,
                Rows = kept.Length == 0 ? passing : [.. passing.Union(kept).Order()],
            };
        }

        return new(asked, request.Gone.Count == 0 ? asked : asked.Without(IsGone), rank, isTheRecipes);
    }

    /// <summary>
    /// The incumbent picks for this question, settled after the deletions. A question of the caller's own first gets
    /// incumbent picks of its own, so that they too stay when one is excluded.
    /// </summary>
    /// <param name="hasNewRows">Whether there are rows that the understudies were not chosen from.</param>
    public SearchState Repaired(Incumbent incumbent, bool hasNewRows)
    {
        const int Depth = 64;
        if (!IsTheRecipes || hasNewRows)
        {
            var own = Repair.Run(Asked.Measured, incumbent, Rank);
            if (Array.TrueForAll(own.Rows, Survivors.Holds))
            {
                return own;
            }

            var left = Survivors.Measured with { Rows = [.. Survivors.Rows.Union(own.Rows).Order()] };
            var picks = LazyGreedy.Order(left, own.Rows).Picks;
            incumbent = Repair.CanSearch(own) ? Incumbent.Of(left, picks, Depth) : Incumbent.Of(picks);
        }

        return Repair.Run(Survivors.Measured, incumbent, Rank, isForeseen: IsTheRecipes);
    }

    /// <summary>Whether no surviving row at hand could join picks that are fewer than were asked for.</summary>
    public bool HasRunOut(int[] picks, Incumbent? incumbent)
    {
        // Where the rules are no matroid, the rank is only a bound, and a budget that is nearly spent asks for no more.
        var constraint = Survivors.Constraint;
        var usual = constraint is Matroid || incumbent is null ? Rank : Math.Min(Rank, incumbent.Picks.Length);
        var isSpent =
            constraint.Rules is { Costs: not null } rules
            && rules.CostOf(picks) * (picks.Length + 1.0) > (double)rules.Total * picks.Length;
        if (picks.Length >= usual || isSpent)
        {
            return false;
        }

        var set = constraint.Start(picks);
        return !Survivors.Rows.Except(picks).Any(set.CanAdd);
    }
}
