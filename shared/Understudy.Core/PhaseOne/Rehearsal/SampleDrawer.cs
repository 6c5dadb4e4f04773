using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>Draws a problem's <see cref="Samples"/>, and turns them into what they are for.</summary>
internal sealed class SampleDrawer(Problem problem)
{
    /// <summary>
    /// The holdout adds to the summary's size: it has this many numbers, within the limits on its rows.
    /// </summary>
    private const int HoldoutNumbers = 1 << 16;
    private const int FewestHoldoutRows = 512;
    private const int MostHoldoutRows = 4096;

    /// <summary>Up to one part in this many of the reserve goes to the first rows of each group.</summary>
    private const int GroupsPart = 4;

    private const long HoldoutOrder = Ranking.Sample + 2;

    private readonly Sampler judging = SamplerOf(problem, Ranking.Sample);
    private readonly Sampler holdout = SamplerOf(problem, HoldoutOrder);
    private readonly int judgingRows =
        problem.Recipe.PolishEffort > 0 ? JudgingSample.Size(problem, problem.Limits.SummaryJudgingSample) : 0;
    private readonly int reserveRows = problem.Recipe.Reserve ?? 0;

    /// <summary>
    /// A stream may yet outgrow a reference that holds all its rows so far, so this does not ask whether it does.
    /// </summary>
    private int HoldoutRows =>
        problem.Fit.Reference.Count > 0 && problem.Recipe.Objective is { } spec && FacilityLocation.HasCost(spec)
            ? Math.Clamp(HoldoutNumbers / problem.Fit.Reference.Numbers(0).Width, FewestHoldoutRows, MostHoldoutRows)
            : 0;

    public Samples Draw(RowBlock block) =>
        Cut(
            new(
                block.WithoutFields(),
                block.WithoutFields(),
                block,
                block.Count,
                judging.HasDemand ? judging.Sizes(block).Sum() : block.Count
            )
        );

    public Samples Merge(Samples first, Samples second) =>
        Cut(
            new(
                RowBlock.Concat(first.Judging, second.Judging),
                RowBlock.Concat(first.Holdout, second.Holdout),
                RowBlock.Concat(first.Reserve, second.Reserve),
                first.Rows + second.Rows,
                first.TotalSize + second.TotalSize
            )
        );

    /// <summary>f over the judging sample; null if the reference serves.</summary>
    public ObjectiveFit? JudgingFit(Samples samples) =>
        Fit(judging, samples.Judging, samples) is { } fit ? judging.ForPolishing(fit) : null;

    /// <summary>f over the holdout; null if the reference tells the cost.</summary>
    public ObjectiveFit? HoldoutFit(Samples samples) =>
        Fit(holdout, samples.Holdout, samples) is { } fit ? ReferenceOrder.Of(problem.Recipe.Objective!, fit) : null;

    /// <summary>
    /// The reserve: the first rows of each group, then the pool, which has every pick's neighbourhood, then any others.
    /// </summary>
    /// <param name="isInSummary">Those rows are left out, and do not count.</param>
    public RowBlock ReserveRows(Samples samples, RowBlock pool, Func<ulong, bool> isInSummary)
    {
        var sample = samples.Reserve;
        var offered =
            reserveRows == 0 ? RowBlock.Empty : RowBlock.Concat(sample.Take([.. GroupLeaders(sample)]), pool, sample);
        var rows = offered.AllRows().DistinctBy(row => offered.Keys[row]).Where(row => !isInSummary(offered.Keys[row]));
        return offered.Take([.. rows.Take(reserveRows)]);
    }

    private static Sampler SamplerOf(Problem problem, long purpose) =>
        new(problem.Model.IsOwn ? null : problem.Recipe.Objective, problem.Parameters.Seed, purpose);

    private static RowBlock First(Sampler sampler, RowBlock rows, int most) =>
        most == 0 || rows.Count == 0 ? RowBlock.Empty : sampler.First(rows, rows.AllRows(), most);

    private ObjectiveFit? Fit(Sampler sampler, RowBlock sample, Samples samples) =>
        problem.IsExact || sample.Count == 0
            ? null
            : sampler.Refit(problem.Fit, sample, samples.Rows, samples.TotalSize);

    private Samples Cut(Samples all) =>
        all with
        {
            Judging = First(judging, all.Judging, judgingRows),
            Holdout = First(holdout, all.Holdout, HoldoutRows),
            Reserve = reserveRows == 0 ? RowBlock.Empty : CutReserve(all.Reserve),
        };

    private RowBlock CutReserve(RowBlock rows)
    {
        // Beyond the reserve's size, rows that can be picked go first: only a request's 'keep' can use the others.
        var canPick = problem.CanPick(rows);
        int[] First(bool pickable) =>
            Ranking.First(
                rows,
                Array.FindAll(rows.AllRows(), row => canPick(row) == pickable),
                problem.Parameters.Seed,
                Ranking.Sample,
                reserveRows
            );
        return rows.Take([.. First(true).Concat(First(false)).Take(reserveRows).Union(GroupLeaders(rows))]);
    }

    private IEnumerable<int> GroupLeaders(RowBlock rows)
    {
        var pickable = rows.Count == 0 ? [] : Array.FindAll(rows.AllRows(), problem.CanPick(rows));
        var kinds = Array.ConvertAll(pickable, problem.Model.Constraint.Over(rows).Kind);
        var orders = Ranking.Orders(rows, pickable, problem.Parameters.Seed, Ranking.Sample);
        return Ranking
            .Leaders(kinds, Array.ConvertAll(orders, order => -(double)order), orders, reserveRows / GroupsPart)
            .Select(place => pickable[place]);
    }
}
