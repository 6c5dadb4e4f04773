using Understudy.Evaluating;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>
/// One instance on data, over more of the rows than the problem's reference. Each is made when first needed.
/// </summary>
/// <param name="onReference">The instance as it was asked.</param>
/// <param name="evaluator">Over all rows.</param>
/// <param name="judgingRows">The size of the <see cref="JudgingSample"/>; 0 if the reference serves.</param>
internal sealed class SampledInstances(
    Problem problem,
    RowBlock rows,
    Instance onReference,
    Evaluator evaluator,
    int judgingRows
)
{
    /// <summary>A row is in the sample for sure if it costs so many times what a sampled row stands for.</summary>
    private const int OutlierShares = 8;

    /// <summary>At most one in so many of the sample's rows is such an outlier.</summary>
    private const int OutlierPart = 16;

    private Instance? judging;

    /// <summary>The rows that joined the sample for lying far from every pick, and may be picked.</summary>
    public int[] Outliers { get; private set; } = [];

    public int JudgingRows => judgingRows > 0 ? Math.Min(judgingRows, rows.Count) : problem.SampledFit.Reference.Count;

    /// <summary>The instance that swaps are judged on.</summary>
    /// <param name="picks">
    /// A good set, which shows the rows that a sample must not miss. The first call's count.
    /// </param>
    public Instance Judging(int[] picks) => judging ??= judgingRows == 0 ? onReference : Over(JudgingFit(picks));

    public Instance OnAllRows() =>
        judging is { IsExact: true }
            ? judging
            : Over(problem.SampledFit.WithReference(problem.Recipe.Objective!, rows, rows.Count));

    private Instance Over(ObjectiveFit fit) => onReference.Over(problem.Recipe.Objective!, fit, rows);

    private ObjectiveFit JudgingFit(int[] picks)
    {
        var sampler = new Sampler(problem.Recipe.Objective, problem.Parameters.Seed);
        var outliers = judgingRows < rows.Count ? WorstServed(picks) : [];
        Outliers = Array.FindAll(outliers, onReference.Holds);
        var others = outliers.Length == 0 ? rows.AllRows() : [.. rows.AllRows().Except(outliers)];
        var sizes = sampler.Sizes(rows);
        var sample = sampler.First(rows.WithoutFields(), others, judgingRows);
        var fit = sampler.Refit(problem.Fit, sample, others.Length, others.Sum(row => sizes[row]));
        return sampler.ForPolishing(fit, certain: rows.Take(outliers));
    }

    /// <summary>One mistyped row can cost more than all others, and a sample would most likely miss it.</summary>
    private int[] WorstServed(int[] picks)
    {
        if (!problem.Recipe.Objective!.Leaves().Any(FacilityLocation.FavoursOutliers))
        {
            return [];
        }

        var assignment = evaluator.Evaluate(picks, new Meter(null, onReference.Cancellation)).Assignment;
        if (assignment is null)
        {
            return [];
        }

        var costs = Array.ConvertAll(rows.AllRows(), assignment.Shortfall);
        var most = judgingRows / OutlierPart;
        int[] dearest = [.. Ranking.Descending(costs, rows.Keys, most).Take(most)];
        var ofOthers = rows.AllRows().Except(dearest).Sum(row => costs[row]);
        return Array.FindAll(dearest, row => costs[row] > OutlierShares * ofOthers / judgingRows);
    }
}
