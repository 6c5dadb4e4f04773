using Understudy.Bounds;
using Understudy.Evaluating;
using Understudy.Solvers;
using Understudy.Summaries;

namespace Understudy.Selecting;

/// <summary>A summary's rows that can be picked, under their own numbers, and then its reserve's.</summary>
internal sealed class ReserveSource : Source
{
    private readonly SummarySource summary;

    public ReserveSource(SummarySource summary, Reserve reserve)
        : base(summary.Problem, (summary.Summary with { Reserve = reserve }).RowsAtHand())
    {
        this.summary = summary;
        IsPartial = !reserve.IsComplete;
        All = Instance.Of(Problem, Rows) with
        {
            Rows = Problem.Eligibility.RowsOf(Rows),
            Incumbent = summary.All.Incumbent,
        };
        (Evaluator, Holdout) = summary.EvaluatorsOver(Rows);
        Solver = new(All, Rows, Summary.Pickable, Problem.Parameters.Solver ?? Understudy.Solver.Greedy);
    }

    public override AnswerSource Kind => AnswerSource.Reserve;

    public override SummaryContents Summary => summary.Summary;

    public override Instance All { get; }

    public override Evaluator Evaluator { get; }

    public override Evaluator? Holdout { get; }

    public override bool IsPartial { get; }

    /// <summary>It ranks the rows once, for all requests.</summary>
    public ReserveSolver Solver { get; }

    /// <summary>The most memory that it holds between answers, beside its rows and the summary.</summary>
    public long KeptBytes => Evaluator.KeptBytes + (Holdout?.KeptBytes ?? 0);

    protected override string Place =>
        IsPartial ? "in the summary or its reserve. Keep it in the recipe" : "among the rows";

    /// <summary>The summary's, for the same request without the ids to keep that the summary lacks.</summary>
    public DualBounds Bounds(Instance instance, Request request)
    {
        // The stored bounds know nothing of a kept row that the recipe's own filter bars.
        if (!Array.TrueForAll(instance.BeforeDeletions.Kept, All.Holds))
        {
            return default;
        }

        var relaxed = request with { Keep = [.. request.Keep.Where(id => summary.Find(id) is not null)] };
        return summary.Bounds(summary.Ask(relaxed, instance.Cancellation));
    }
}
