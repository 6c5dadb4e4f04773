using System.Globalization;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.PhaseTwo;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>What picks are worth on all rows, whatever sample they were chosen on.</summary>
internal sealed record AllRowsMeasure(Pick[] Items, double Value, double? Cost, IEnumerable<AssignedRow>? AssignedRows)
{
    public static AllRowsMeasure Of(Problem problem, RowBlock rows, JudgedSelection judged)
    {
        var spec = problem.Recipe.Objective;
        var sumsOverRows = spec is { SumsOverReference: true };
        var fitsKernel = rows
            .Inputs.OfType<NumberColumn>()
            .All(column => (column.Width + 2L) * (rows.Count + Tiles.Panel) <= Kernel.MostNumbers);
        var selection = judged.Selection;
        var oracle = judged.Instance.Objective;
        if (sumsOverRows && fitsKernel)
        {
            // In the data's own order, which is that of the assigned rows.
            oracle = spec!.Create(problem.SampledFit.WithReference(spec, rows, rows.Count)).Over(rows);
            selection = judged.IsExact
                ? selection
                : Selection.Ordered(judged.Instance with { Objective = oracle }, selection.Rows, selection.Solver);
        }

        var assignment = Assignment.Of(oracle, selection.Rows);
        var items = selection.Picks(rows, 1, assignment?.Represented());
        if (assignment is null)
        {
            return new(items, selection.Value, null, null);
        }

        var measures = assignment.Measures();
        var cost = oracle is FacilityOracle ? assignment.Cost(measures) : null;
        var assigned =
            assignment.ServesRows && !fitsKernel
                ? null
                : Assigned(assignment.ServesRows ? rows.Ids : null, assignment.Places.ToArray(), measures, items);
        return new(items, selection.Value, cost, assigned);
    }

    /// <summary>The same where every row's nearest pick is known already.</summary>
    public static AllRowsMeasure Of(RowBlock rows, Nearness nearness, ServedRows served)
    {
        var selection = new Selection([.. served.Picks], [.. served.Gains], Solver.Greedy);
        if (selection.Rows.Length == 0)
        {
            return new([], 0, null, null);
        }

        var all = rows.AllRows();
        var places = Array.ConvertAll(all, served.PlaceOf);
        var measures = Array.ConvertAll(all, row =>
            nearness.Measure(row, selection.Rows[places[row]], served.GapOf(row))
        );
        var represented = new double[selection.Rows.Length];
        foreach (var row in all.Where(row => nearness.IsInside(served.GapOf(row))))
        {
            represented[places[row]] += nearness.Demand(row);
        }

        var items = selection.Picks(rows, 1, represented);
        double? cost = nearness.HasCost
            ? all.Sum(row => nearness.Demand(row) * nearness.CostAt(measures[row] * measures[row]))
                / all.Sum(nearness.Demand)
            : null;
        return new(items, selection.Value, cost, Assigned(rows.Ids, places, measures, items));
    }

    /// <param name="ids">Null if the targets are columns, which go by their numbers.</param>
    private static IEnumerable<AssignedRow> Assigned(
        Ragged<byte>? ids,
        int[] places,
        double[] measures,
        Pick[] items
    ) =>
        places.Select(
            (place, target) =>
                new AssignedRow(
                    ids?.Text(target) ?? target.ToString(CultureInfo.InvariantCulture),
                    items[place],
                    measures[target]
                )
        );
}
