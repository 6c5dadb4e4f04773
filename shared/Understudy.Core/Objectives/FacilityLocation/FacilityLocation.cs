using Understudy.Kernels;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>What a row's distance to its nearest pick is measured against.</summary>
internal enum Baseline
{
    /// <summary>Its root mean square distance to a random row.</summary>
    Rms,

    /// <summary>Its distance to the mean, which is thereby a free pick.</summary>
    Mean,
}

/// <summary>f(S) = Σᵣ demand(r) × max(0, maxₛ sim(r, s)): how well each client is served by its nearest pick.</summary>
internal sealed class FacilityLocation(FacilityFormula formula) : IObjective
{
    /// <summary>Only a search needs them, and they copy the reference.</summary>
    private readonly Lazy<DemandPoints> clients = new(() => DemandPoints.Of(formula));

    public static RecipeOption<Baseline?> BaselineOption { get; } = RecipeOption.Choice<Baseline>("baseline");

    public static RecipeOption<double?> Within { get; } = RecipeOption.Number("within", 0, NumberColumn.Largest);

    /// <summary>In a table of costs, the cost from which there is no route.</summary>
    public static RecipeOption<double?> NoRoute { get; } =
        RecipeOption.Number("unreachable", 1e-100, NumberColumn.Largest);

    public static ObjectiveType Type { get; } =
        new("facility-location", Of)
        {
            Options =
            [
                CommonOptions.Columns,
                CommonOptions.Metric,
                CommonOptions.Scale,
                CommonOptions.Demand,
                Within,
                BaselineOption,
                NoRoute,
            ],
            Metrics =
            [
                Metric.Euclidean,
                Metric.Cosine,
                Metric.CosineSquared,
                Metric.Geo,
                Metric.Distance,
                Metric.Precomputed,
                Metric.Tanimoto,
            ],
            Inputs = Inputs,
            SumsOverReference = spec => spec.Metric != Metric.Precomputed,
            ScalesWithRows = true,
            Scaling = spec =>
                spec.Metric == Metric.Precomputed ? TableFormula.BaselinesOf
                : spec.Standardize ? moments => moments.ToScaling()
                : null,
            Fault = Fault,
        };

    public FacilityFormula Formula => formula;

    public bool HasQuickBounds => Clients is Float32DemandPoints { Screen: not null };

    private DemandPoints Clients => clients.Value;

    public static FacilityLocation Of(Term term) =>
        new(term.Spec.Metric == Metric.Precomputed ? new TableFormula(term) : new PointFormula(term));

    public static ObjectiveSpec AsInFormatOne(ObjectiveSpec leaf) =>
        leaf.Type == Type && leaf.Metric is Metric.Euclidean or Metric.Geo
            ? leaf.With(BaselineOption, Baseline.Mean)
            : leaf;

    /// <summary>Whether one far row can be worth a pick. The mean as baseline keeps its results as they are.</summary>
    public static bool FavoursOutliers(ObjectiveSpec leaf) =>
        leaf.Type == Type
        && leaf.Metric is Metric.Euclidean or Metric.Distance or Metric.Geo
        && leaf.Get(Within) is null
        && leaf.Get(BaselineOption) != Baseline.Mean;

    /// <summary>Whether the objective is a plain facility location on distances.</summary>
    public static bool HasCost(ObjectiveSpec spec) =>
        spec.Type == Type
        && spec.Metric is Metric.Euclidean or Metric.Distance or Metric.Geo or Metric.Precomputed
        && spec.Get(Within) is null;

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        var source = Clients.ServedBy(rows);
        var kept = warm ? SimilarityRows.Keep(source, rows.Count, ignoresNegative: Clients.TotalOfFloors == 0) : source;
        return new FacilityOracle(kept, Clients, rows);
    }

    /// <summary>The similarities of a row are computed once for all the sets.</summary>
    public Scorer Given(RowBlock chosen, int[][] sets) => Exactly(BestsOf(new(chosen, sets)));

    public Scorer Screening(Trial trial)
    {
        var bests = BestsOf(trial);
        if (Clients is not Float32DemandPoints { Screen: { } screen } points || !bests.All(points.SuitsScreen))
        {
            return Exactly(bests);
        }

        var sums = new ScreenedSums(screen.Value, bests);
        return (block, rows) =>
            FacilityOracle.Scaled(
                sums.Of(points.Packer(block), rows, points.PointsOf(block).Prefetch),
                Clients.Scale
            );
    }

    public double RiseSince(IObjective before) => formula.RiseSince(((FacilityLocation)before).Formula);

    private Scorer Exactly(float[][] bests) =>
        (block, rows) => FacilityOracle.Scaled(Clients.ServedBy(block).Excess(rows, bests), Clients.Scale);

    private float[][] BestsOf(Trial trial)
    {
        // Under a radius, a row that replaces one pick can make up for several.
        var floors =
            trial.Picks is [] || Clients.LeastInside is not null
                ? Clients.Unserved()
                : new NearestPicks(Clients.ServedBy(trial.Chosen), trial.Picks, Clients.Unserved()).Second;
        float[] ServedBy(int[] set)
        {
            float[] best = [.. floors];
            if (set.Length > 0)
            {
                Clients.ServedBy(trial.Chosen).Raise(set, best);
            }

            return best;
        }

        return [.. trial.Sets.Select(ServedBy), .. trial.Multipliers.Select(Clients.LevelsAt)];
    }

    private static InputSlot[] Inputs(ObjectiveSpec spec)
    {
        var points =
            spec.Metric == Metric.Precomputed
                ? spec.Points with { Kind = InputKind.Amounts, NoRoute = spec.Get(NoRoute) }
                : spec.Points;
        return spec.Get(CommonOptions.Demand) is { } demand ? [points, InputSlot.OneAmount(demand)] : [points];
    }

    private static string? Fault(ObjectiveSpec spec) =>
        spec.Metric switch
        {
            Metric.Precomputed when spec.Get(CommonOptions.Demand) is not null =>
                "cannot have 'demand' with the precomputed metric, which serves columns and not rows. "
                    + "Multiply each column by its demand",
            Metric.Precomputed or Metric.Tanimoto when spec.Standardize =>
                $"cannot have \"scale\": \"standard\" with the {Names.Of(spec.Metric.Value)} metric",
            Metric.Precomputed when spec.Get(BaselineOption) == Baseline.Mean =>
                "cannot have \"baseline\": \"mean\" with the precomputed metric, which has no mean row",
            not Metric.Precomputed when spec.Get(NoRoute) is not null =>
                "can have 'unreachable' only with the precomputed metric",
            _ when spec.Get(NoRoute) <= spec.Get(Within) => "needs an 'unreachable' beyond 'within'",
            _ => null,
        };
}
