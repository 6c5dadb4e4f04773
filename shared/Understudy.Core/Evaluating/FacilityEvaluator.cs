using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Evaluating;

/// <summary>Facility location: all its numbers follow from the <see cref="Assignment"/>.</summary>
internal sealed class FacilityEvaluator(FacilityFormula formula, RowBlock rows, PlanLimits limits, int mostKept)
    : TermEvaluator
{
    private readonly DissimilarityTable table = new(formula, rows, mostKept);

    /// <summary>
    /// The last that the index gave. Picks are chosen in stages, and each stage asks about them again.
    /// </summary>
    private volatile Assignment? latest;

    public override long KeptBytes => table.KeptBytes;

    /// <summary>Null unless the rows are the clients.</summary>
    public Nearness? Nearness =>
        field ??= formula is PointFormula points && points.Keys == rows.Keys ? new(points) : null;

    public override Evaluation Evaluate(int[] picks, Meter meter)
    {
        var assignment =
            picks.Length > limits.MostScannedPicks && Nearness is not null
                ? AssignByIndex(picks, meter)
                : ScanAssigner.Assign(formula, table, picks, meter.Cancellation);
        return new(assignment.Gains) { Assignment = assignment, IsPlain = true };
    }

    public Assignment AssignByIndex(int[] picks, Meter meter)
    {
        var before = latest is { } known && picks.AsSpan().StartsWith(known.Picks) ? known : Assignment.Empty(formula);
        return latest =
            before.Picks.Length == picks.Length ? before : IndexAssigner.Assign(Nearness!, before, picks, meter);
    }
}
