using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.PhaseTwo;

/// <summary>
/// Takes rows out of a summary altogether: as candidates, as reference rows and as links of other rows.
/// </summary>
internal static class Eraser
{
    public static SummaryContents Erase(SummaryContents before, Func<ulong, bool> isErased)
    {
        var problem = before.Problem;
        var rows = before.Rows;
        var staying = Array.FindAll(rows.AllRows(), row => !isErased(rows.Keys[row]));
        int Number(int row) => Array.BinarySearch(staying, row);

        var left = rows.Take(staying);
        var slots = problem.Model.IsOwn ? [] : problem.Recipe.Inputs;
        Column Unlinked(Column input, int slot) =>
            slots.ElementAtOrDefault(slot)?.Kind == InputKind.Links ? ((SetColumn)input).Without(isErased) : input;
        left = left.WithInputs([.. left.Inputs.Select(Unlinked)]);

        // The centre is the mean of the reference rows that are left: the old one would give the erased row away.
        var reference = problem.Fit.Reference.Where(row => !isErased(problem.Fit.Reference.Keys[row]));
        var after =
            reference == problem.Fit.Reference ? problem : problem.With(problem.Fit with { Reference = reference });
        var rise =
            after == problem || before.StoredBounds.Length == 0
                ? 0
                : after.Model.Objective.RiseSince(problem.Model.Objective);

        var oracle = new Lazy<Oracle>(() => problem.Model.Objective.Over(rows));
        var bounds = Array.ConvertAll(before.StoredBounds, bound =>
        {
            // Gains over a smaller Z are greater by at most what its lost rows added to it.
            var members = Array.FindAll(bound.Rows, row => Number(row) >= 0);
            var lost = Array.FindAll(bound.Rows, row => Number(row) < 0);
            var added =
                lost.Length == 0
                    ? 0
                    : oracle.Value.Start(bound.Rows).Value
                        - oracle.Value.Start(members).Value
                        + lost.Sum(row => oracle.Value.WorstLoss(row, problem.Parameters.Rank + bound.Rows.Length));
            return bound with
            {
                Rows = Array.ConvertAll(members, Number),
                Slack = bound.Slack + Math.Max(0, added) + rise,
            };
        });
        return before with
        {
            Problem = after,
            Rows = left,
            Pickable = staying.Count(row => row < before.Pickable),
            Coreset = before.Coreset.Renumber(Number),
            StoredBounds = bounds,
        };
    }
}
