using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>
/// Where all rows that can be picked lie beyond every client's baseline, as depots may from a village, each would be
/// worth 0 and f would tell nothing. The baselines then reach out to those rows.
/// </summary>
internal static class BaselineWidening
{
    /// <summary>
    /// The baselines' σ² grows by so many times the rows' mean squared distance from the clients' mean.
    /// </summary>
    private const double Reach = 2;

    /// <param name="spec">A plain facility location on points.</param>
    /// <param name="eligible">A sample of the rows that can be picked.</param>
    public static ObjectiveFit Of(ObjectiveSpec spec, ObjectiveFit fit, RowBlock eligible)
    {
        var formula = new PointFormula(spec.TermsOver(fit)[0]);
        var found = new double[formula.Count];
        bool IsWorthAnything(int row)
        {
            formula.From(eligible, [row])(0, found.Length, found, found.Length);
            return found.Where((cost, client) => formula.Gain(client, double.PositiveInfinity, cost) > 0).Any();
        }

        if (eligible.Count == 0 || eligible.AllRows().Any(IsWorthAnything))
        {
            return fit;
        }

        var points = formula.ColumnOf(eligible);
        var meanSquare = eligible
            .AllRows()
            .Average(row => Doubles.SquaredDistance(formula.Space.Point(points, row), formula.Centre));
        return fit with { Leaves = [fit.Leaves[0] with { AddedVariance = Reach * meanSquare }] };
    }
}
