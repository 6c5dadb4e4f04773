using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Summaries;

/// <summary>
/// Takes rows out of a summary altogether: as candidates, as sampled rows, as kept ids, as links of other rows and as
/// columns of a square.
/// </summary>
internal static class Eraser
{
    public static SummaryContents Erase(SummaryContents before, Func<ulong, bool> isErased) =>
        EraseRows(ColumnEraser.Of(before.Problem, isErased)?.Erase(before) ?? before, isErased);

    /// <param name="problem">As it was before the erasure.</param>
    public static Reserve Erase(Reserve before, Problem problem, Func<ulong, bool> isErased) =>
        before with
        {
            Rows = Erase(ColumnEraser.Of(problem, isErased)?.Erase(before.Rows) ?? before.Rows, problem, isErased),
        };

    private static SummaryContents EraseRows(SummaryContents before, Func<ulong, bool> isErased)
    {
        var problem = before.Problem;
        var rows = before.Rows;
        var staying = Array.FindAll(rows.AllRows(), row => !isErased(rows.Keys[row]));
        int Number(int row) => Array.BinarySearch(staying, row);

        // The centre is the mean of the reference rows that are left: the old one would give the erased row away.
        var fit = problem.Fit.Without(isErased);
        var after = ReferenceEquals(fit, problem.Fit) ? problem : problem.With(fit);
        var rise =
            after == problem || before.StoredBounds.Length == 0
                ? 0
                : after.Model.Objective.RiseSince(problem.Model.Objective);
        var left = Erase(rows, problem, isErased);
        var oracle = new Lazy<Oracle>(() => problem.Model.Objective.Over(rows));
        // The stored gains keep the rounding of the reference that they were scored on.
        var rounding =
            after == problem
                ? problem.StoredRounding
                : problem.StoredRounding.Max(oracle.Value.RoundingOver(problem.Parameters.Rank)).Coarse();

        StoredBound Corrected(StoredBound bound)
        {
            // Multipliers lie below the baselines and move with them.
            if (bound.Multipliers.Length > 0)
            {
                return bound with { Multipliers = after.Model.Objective.Over(left).Trim(bound.Multipliers) };
            }

            var members = Array.FindAll(bound.Rows, row => Number(row) >= 0);
            var added =
                members.Length == bound.Rows.Length
                    ? 0
                    : AddedBy(oracle.Value, bound.Rows, members, problem.Parameters.Rank);
            return bound with { Rows = Array.ConvertAll(members, Number), Slack = bound.Slack + added + rise };
        }

        // A caller's model keeps its own reference, so there an erased row's multiplier cannot be taken out.
        bool NamesErased(StoredBound bound) =>
            problem.Model.Fit is not null && bound.Multipliers.Any(multipliers => multipliers.Clients.Any(isErased));

        return before with
        {
            Problem = after.With(problem.Recipe.Without(isErased)).WithRounding(rounding),
            Rows = left,
            Pickable = staying.Count(row => row < before.Pickable),
            Coreset = before.Coreset.Renumber(Number),
            StoredBounds = [.. before.StoredBounds.Where(bound => !NamesErased(bound)).Select(Corrected)],
            Incumbent = Rescaled(before.Incumbent?.Renumber(Number), problem, after),
            Holdout = before.Holdout?.Without(isErased),
            Reserve = before.Reserve is { } reserve
                ? reserve with { Rows = Erase(reserve.Rows, problem, isErased) }
                : null,
        };
    }

    /// <summary>The incumbent's total is over the reference, and what stays of it is the mean.</summary>
    private static Incumbent? Rescaled(Incumbent? incumbent, Problem before, Problem after) =>
        incumbent is not null
        && before.Model.Objective is FacilityLocation { Formula.TotalDemand: > 0 and var demandBefore }
        && after.Model.Objective is FacilityLocation { Formula.TotalDemand: var demand }
            ? incumbent with
            {
                ObjectiveValue = incumbent.ObjectiveValue * (demand / demandBefore),
            }
            : incumbent;

    private static RowBlock Erase(RowBlock rows, Problem problem, Func<ulong, bool> isErased)
    {
        var left = rows.Where(row => !isErased(rows.Keys[row]));
        var slots = problem.Model.IsOwn ? [] : problem.Recipe.Inputs;
        Column Unlinked(Column input, int slot) =>
            slots.ElementAtOrDefault(slot)?.Kind == InputKind.Links ? ((SetColumn)input).Without(isErased) : input;
        return left.WithInputs([.. left.Inputs.Select(Unlinked)]);
    }

    /// <summary>Gains over a smaller Z are greater by at most what its lost rows added to it.</summary>
    private static double AddedBy(Oracle oracle, int[] all, int[] members, int rank)
    {
        var worstLoss = all.Except(members).Sum(row => oracle.WorstLoss(row, rank + all.Length));
        return Math.Max(0, oracle.Start(all).Value - oracle.Start(members).Value + worstLoss);
    }
}
