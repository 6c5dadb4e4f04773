using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>
/// Makes the weights of a mix comparable: scores start at 0, and each term is divided by what greedy reaches on it
/// alone.
/// </summary>
internal static class Normalizer
{
    /// <summary>The problem of a survey. Greedy runs on its sample, and on the best rows of each score.</summary>
    public static Problem Apply(Problem problem, Survey survey, CancellationToken cancellation)
    {
        if (problem.Model.IsOwn || problem.Recipe.Objective is not { Normalizes: true } mix)
        {
            return problem;
        }

        var sampled = survey.Sample.Keys.ToHashSet();
        var beyond = survey.Extremes.Where(row => !sampled.Contains(survey.Extremes.Keys[row]));
        var rows = RowBlock.Concat(survey.Sample, beyond.Canonical());
        var fit = problem.Fit with
        {
            Leaves = Array.ConvertAll(mix.TermsOver(problem.Fit), term => Shifted(term, rows)),
        };
        var terms = mix.TermsOver(fit);
        var instance = Instance.Of(problem, rows, cancellation: cancellation) with
        {
            Rows = problem.Eligibility.RowsOf(rows),
        };
        var leaves = new List<ObjectiveFit.Leaf>();
        foreach (var term in mix.Terms)
        {
            ObjectiveSpec[] own = [.. (term with { Weight = 1 }).Leaves()];
            var alone = Mix.Of([.. own.Select((leaf, i) => terms[leaves.Count + i] with { Spec = leaf })]);
            var reached = LazyGreedy
                .Run(instance with { Objective = alone.Over(rows), Monotone = term.IsMonotone })
                .Value;
            leaves.AddRange(
                fit.Leaves.Skip(leaves.Count)
                    .Take(own.Length)
                    .Select(leaf => leaf with { Divisor = reached > 1e-99 ? reached : 1 })
            );
        }

        return problem.With(fit with { Leaves = [.. leaves] });
    }

    private static ObjectiveFit.Leaf Shifted(Term term, RowBlock rows)
    {
        var leaf = term.Fit.Leaves[term.Leaf];
        return term.Spec.Type == Score.Type
            ? leaf with
            {
                Scaling = new([rows.Numbers(term.Slot).Singles().Min()], [1]),
            }
            : leaf;
    }
}
