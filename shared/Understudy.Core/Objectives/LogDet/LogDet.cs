using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = log det(I + α K_S) with K = exp(−distance² / bandwidth²): picks that lie far apart.</summary>
internal sealed class LogDet(Term term) : IObjective
{
    private const double Smallest = 1e-12;
    private const double Largest = 1e12;

    public static RecipeOption<double?> Bandwidth { get; } = RecipeOption.Number("bandwidth", Smallest, Largest);

    public static RecipeOption<double> Alpha { get; } = RecipeOption.Number("alpha", Smallest, Largest, otherwise: 10);

    public static ObjectiveType Type { get; } =
        new("log-det", term => new LogDet(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale, Bandwidth, Alpha],
            Metrics = [Metric.Euclidean, Metric.Geo, Metric.Cosine],
            MetricsOnRequest = [Metric.Cosine],
            NeedsSpread = spec => spec.Get(Bandwidth) is null,
        };

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        // Equal rows have no spread, and then any bandwidth gives the same K.
        var bandwidth = term.Spec.Get(Bandwidth) ?? term.Fit.Leaves[term.Leaf].Spread;
        return new LogDetOracle(
            new(term.Space, rows.Numbers(term.Slot)),
            bandwidth > 1e-100 ? bandwidth : 1,
            term.Spec.Get(Alpha)
        );
    }
}
