using Understudy.Constraints;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Selecting;
using Understudy.Solvers;

namespace Understudy.Cli.Evaluation;

/// <summary>The ways of keeping few rows that an evaluation compares.</summary>
internal static class Contenders
{
    public const string Recompute = "recompute";
    public const string RandomSample = "random-sample";
    public const string GreedyPicks = "greedy-picks";

    /// <summary>The recipe's own, then the others that suit it. The one-pass algorithms need a matroid.</summary>
    public static Algorithm[] AlgorithmsFor(IReadOnlyList<RowBlock> shards, Recipe recipe)
    {
        var problem = Engine.Fit(shards, recipe);
        if (problem.Model.Constraint.Over(RowBlock.Empty) is not Matroid)
        {
            return [Algorithm.Centralized];
        }

        var suited = Enum.GetValues<Algorithm>()
            .Where(algorithm => problem.Parameters.Monotone || algorithm != Algorithm.Exchange);
        return [recipe.Algorithm, .. suited.Except([recipe.Algorithm])];
    }

    /// <summary>The first is the one whose size the random sample gets.</summary>
    public static IEnumerable<(string Name, bool Rehearsed, Func<Summary> Build)> Of(
        Problem problem,
        IReadOnlyList<RowBlock> shards,
        RowBlock all,
        IReadOnlyList<Algorithm> algorithms,
        CancellationToken cancellation
    )
    {
        int? size = null;
        foreach (var algorithm in algorithms)
        {
            foreach (var rehearse in (bool[])[true, false])
            {
                Summary Build()
                {
                    var summary = Engine.Summarize(
                        shards,
                        problem.Recipe with
                        {
                            Algorithm = algorithm,
                            Rehearse = rehearse,
                        },
                        null,
                        cancellation
                    );
                    size ??= summary.Ids.Count;
                    return summary;
                }

                yield return (Names.Of(algorithm), rehearse, Build);
            }
        }

        // In an order of its own: the reference rows would flatter the sample.
        int[] Sample() =>
            Ranking.First(all, problem.Eligibility.RowsOf(all), ~problem.Parameters.Seed, Ranking.Sample, size ?? 1);
        int[] Picks() => Completion.Greedy(AllRowsSource.Of(problem, all).All with { Cancellation = cancellation });

        yield return (RandomSample, false, () => Holding(problem, all.Take(Sample())));
        yield return (GreedyPicks, false, () => Holding(problem, all.Take(Picks())));
    }

    private static Summary Holding(Problem problem, RowBlock rows) =>
        Summary.Of(new(problem, rows, rows.Count, new([], [], [], []), []));
}
