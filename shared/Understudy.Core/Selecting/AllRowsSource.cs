using Understudy.Evaluating;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>All rows of the data, without a summary.</summary>
internal sealed class AllRowsSource : Source
{
    private AllRowsSource(Problem problem, RowBlock rows)
        : base(problem, rows)
    {
        All = Instance.Of(problem, rows, Planner.KeepsSimilarities(problem)) with
        {
            Rows = problem.Eligibility.RowsOf(rows),
        };

        // In the data's own order, which is that of the assigned rows.
        var objective = problem.Recipe.Objective is { SumsOverReference: true } spec
            ? spec.Create(problem.SampledFit.WithReference(spec, rows, rows.Count))
            : problem.Model.Objective;
        Evaluator = new(objective, rows, problem.Limits);
    }

    public override AnswerSource Kind => AnswerSource.Data;

    public override Instance All { get; }

    public override Evaluator Evaluator { get; }

    protected override string Place => "among the usable rows";

    public static AllRowsSource Of(Problem problem, RowBlock rows) => new(Planner.ForAllRows(problem, rows), rows);

    /// <summary>No summary has checked the recipe's kept ids, or that its minimums have rows enough.</summary>
    public override Instance Ask(Request request, CancellationToken cancellation)
    {
        var instance = base.Ask(
            request with
            {
                Keep = [.. Problem.Recipe.Constraint.Keep, .. request.Keep],
            },
            cancellation
        );
        RuleCheck.RequireRowsForMinimums(instance.Constraint, Rows, instance.BeforeDeletions.Rows);
        return instance;
    }
}
