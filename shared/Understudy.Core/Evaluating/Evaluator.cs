using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Evaluating;

/// <summary>
/// Works out what picks are worth from the rows and the picks alone, in double precision. Every number of an answer
/// comes from here, and none from a search. Safe to share between threads.
/// </summary>
/// <param name="rows">Those that picks are numbered in.</param>
/// <param name="mostKept">See <see cref="DissimilarityTable"/>.</param>
internal sealed class Evaluator(IObjective objective, RowBlock rows, PlanLimits limits, int mostKept = 0)
{
    private readonly (double Weight, TermEvaluator Evaluator)[] terms =
    [
        .. objective.Terms.Select(term => (term.Weight, TermEvaluator.Of(term.Objective, rows, limits, mostKept))),
    ];

    /// <summary>The most memory that it holds between evaluations.</summary>
    public long KeptBytes => terms.Sum(term => term.Evaluator.KeptBytes);

    /// <summary>Null unless that is all of the objective.</summary>
    public FacilityEvaluator? Facility => terms is [(1, FacilityEvaluator only)] ? only : null;

    public Evaluation Evaluate(int[] picks, Meter? meter = null)
    {
        meter ??= new(null, default);
        if (terms is [(1, var only)])
        {
            return only.Evaluate(picks, meter);
        }

        var gains = new double[picks.Length];
        var assignments = new List<Assignment?>();
        foreach (var (weight, term) in terms)
        {
            var evaluation = term.Evaluate(picks, meter);
            Mix.AddWeighted(gains, weight, evaluation.Gains);
            assignments.Add(evaluation.Assignment);
        }

        return new(gains) { Assignment = assignments.OfType<Assignment>().ToArray() is [var single] ? single : null };
    }
}

/// <summary>The numbers of some picks.</summary>
/// <param name="Gains">What each adds to those before it.</param>
internal sealed record Evaluation(double[] Gains)
{
    public double Value => Gains.Sum();

    /// <summary>Null unless exactly one term of the objective is a facility location.</summary>
    public Assignment? Assignment { get; init; }

    /// <summary>Whether that term is all of the objective, so that its distances judge the picks.</summary>
    public bool IsPlain { get; init; }

    public double? Cost() => IsPlain ? Assignment!.Cost() : null;

    public double? Farthest() => IsPlain ? Assignment!.Farthest() : null;
}
