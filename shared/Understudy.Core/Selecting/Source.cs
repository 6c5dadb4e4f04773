using Understudy.Evaluating;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Solvers;
using Understudy.Summaries;

namespace Understudy.Selecting;

/// <summary>The rows that an answer is chosen from, ready to be asked. Safe to share between threads.</summary>
internal abstract class Source(Problem problem, RowBlock rows)
{
    public Problem Problem => problem;

    public RowBlock Rows => rows;

    public abstract AnswerSource Kind { get; }

    /// <summary>The recipe's own question, on the rows that it lets be picked.</summary>
    public abstract Instance All { get; }

    /// <summary>Over all rows of the data where they are at hand, and else over the reference.</summary>
    public abstract Evaluator Evaluator { get; }

    /// <summary>Over a second sample, which tells the cost without flattery; null where that needs none.</summary>
    public virtual Evaluator? Holdout => null;

    /// <summary>The summary behind it; null for the data itself.</summary>
    public virtual SummaryContents? Summary => null;

    /// <summary>Whether the data has rows that it lacks.</summary>
    public virtual bool IsPartial => false;

    /// <summary>A request put to these rows: which of them may be picked, which must be, and how many.</summary>
    public virtual Instance Ask(Request request, CancellationToken cancellation)
    {
        var all = All;
        bool IsGone(int row) => request.Gone.Contains(rows.Keys[row]);
        if (request.Size > problem.Model.Constraint.MostPicks)
        {
            throw new InvalidInputException(
                $"The size {request.Size} is above the recipe's {problem.Model.Constraint.MostPicks}. "
                    + $"A request can only ask for fewer picks."
            );
        }

        int[] named = [.. request.KeptSurvivors.Select(RowToKeep)];

        // The recipe's rank does not count the rows that its filter bars, and those may be kept.
        var barred = named.Distinct().Count(row => !all.Holds(row));
        var mostPicks = Math.Min(problem.Parameters.Rank + barred, problem.Model.Constraint.MostPicks);
        var isResized =
            request.Size < (all.Constraint.Rules is { IsProportional: true } rules ? rules.MostPicks : mostPicks);
        var asked = all with
        {
            MostPicks = Math.Min(request.Size ?? int.MaxValue, mostPicks),
            IsTheRecipes = request is { Keep.Count: 0, Where.Count: 0 } && !isResized,
            Cancellation = cancellation,
        };
        if (!asked.IsTheRecipes)
        {
            var constraint = isResized
                ? problem.Model.Constraint.WithSize(request.Size!.Value).Over(rows)
                : all.Constraint;
            var kept = Eligibility.Allowed(all.Kept.Where(row => !IsGone(row)).Union(named), rows, constraint);
            var passing = Array.FindAll(all.Rows, Condition.All(request.Where, rows, problem.Recipe.Input));
            asked = asked with
            {
                Constraint = constraint,
                Kept = kept,
                Rows = kept.Length == 0 ? passing : [.. passing.Union(kept).Order()],
            };
        }

        return request.Gone.Count == 0 ? asked : asked.Without(IsGone) with { BeforeDeletions = asked };
    }

    /// <summary>Null if the id is not at hand.</summary>
    public virtual int? Find(string id) => Numbering.TryGetValue(Hashing.Key(id), out var row) ? row : null;

    /// <summary>Where an id to keep was looked for, to end "it is not …".</summary>
    protected abstract string Place { get; }

    private Dictionary<ulong, int> Numbering => field ??= rows.Numbering();

    private int RowToKeep(string id) => Find(id) ?? throw Eligibility.NotAtHand(id, Place);
}
