using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Summaries;

/// <summary>
/// Takes rows out of a summary altogether: as candidates, as reference rows and as links of other rows.
/// </summary>
internal static class Eraser
{
    public static Contents Erase(Contents before, Func<ulong, bool> isErased)
    {
        var (problem, rows) = (before.Problem, before.Rows);
        var staying = Array.FindAll(rows.AllRows(), row => !isErased(rows.Keys[row]));
        int Number(int row) => Array.BinarySearch(staying, row);

        var left = rows.Take(staying);
        var slots = problem.Model.IsOwn ? [] : InputLayout.Of(problem.Recipe);
        Column Unlinked(Column input, int slot) =>
            slots.ElementAtOrDefault(slot)?.Kind == InputKind.Links ? ((SetColumn)input).Without(isErased) : input;
        left = left.WithInputs([.. left.Inputs.Select(Unlinked)]);

        // The centre is the mean of the reference rows that are left: the old one would give the erased row away.
        var reference = problem.Frame.Reference.Where(row => !isErased(problem.Frame.Reference.Keys[row]));
        var after =
            reference == problem.Frame.Reference ? problem : problem.With(problem.Frame with { Reference = reference });
        var rise =
            after == problem || before.Witnesses.Length == 0
                ? 0
                : after.Model.Objective.RiseSince(problem.Model.Objective);

        var oracle = new Lazy<Oracle>(() => problem.Model.Objective.Over(rows));
        var witnesses = Array.ConvertAll(before.Witnesses, witness =>
        {
            // Gains over a smaller Z are greater by at most what its lost rows added to it.
            var (members, lost) = (
                Array.FindAll(witness.Rows, row => Number(row) >= 0),
                Array.FindAll(witness.Rows, row => Number(row) < 0)
            );
            var added =
                lost.Length == 0
                    ? 0
                    : oracle.Value.Start(witness.Rows).Value
                        - oracle.Value.Start(members).Value
                        + lost.Sum(row => oracle.Value.WorstLoss(row, problem.Parameters.Rank + witness.Rows.Length));
            return witness with
            {
                Rows = Array.ConvertAll(members, Number),
                Slack = witness.Slack + Math.Max(0, added) + rise,
            };
        });
        return before with
        {
            Problem = after,
            Rows = left,
            Pickable = staying.Count(row => row < before.Pickable),
            Coreset = before.Coreset.Renumber(Number),
            Witnesses = witnesses,
        };
    }
}
