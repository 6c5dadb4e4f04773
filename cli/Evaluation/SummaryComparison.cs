using System.Diagnostics;
using Understudy.Evaluating;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Cli.Evaluation;

/// <summary>Puts summaries beside recomputing from all surviving rows, under each pattern of deletion.</summary>
internal sealed class SummaryComparison
{
    /// <summary>Answers are judged on this many reference rows, so that none gains by fitting its own sample.</summary>
    private const int JudgeReference = 100_000;

    private const int CurveSteps = 5;

    private readonly IReadOnlyList<RowBlock> shards;
    private readonly RowBlock all;
    private readonly Dictionary<ulong, int> rowsByKey;
    private readonly Problem judged;
    private readonly Evaluator judge;
    private readonly Pattern[] patterns;
    private readonly int[] curve;
    private readonly CancellationToken cancellation;

    private SummaryComparison(
        IReadOnlyList<RowBlock> shards,
        Recipe recipe,
        bool withCurve,
        CancellationToken cancellation
    )
    {
        this.shards = shards;
        all = RowBlock.Concat(shards);
        this.cancellation = cancellation;
        rowsByKey = all.Numbering();
        judged = Engine.Fit(shards, recipe with { Reference = Math.Max(recipe.Reference ?? 0, JudgeReference) });
        judge = new(judged.Model.Objective, all, judged.Limits, mostKept: 4 * judged.Parameters.Rank);
        var hasGroups = all.AllRows().Select(judged.Model.Constraint.Over(all).Kind).Distinct().Skip(1).Any();
        patterns = Array.FindAll(Pattern.All, pattern => hasGroups || !pattern.NeedsGroups);
        curve = withCurve
            ? [.. Enumerable.Range(0, CurveSteps + 1).Select(step => step * recipe.Deletions / CurveSteps).Distinct()]
            : [];
    }

    /// <param name="shards">The data.</param>
    /// <param name="recipe">Resolved. The seeds count up from its own.</param>
    /// <param name="algorithms">To compare, each with and without rehearsal.</param>
    /// <param name="seeds">How many builds of each.</param>
    /// <param name="withCurve">Whether to measure value against the number of deletions too.</param>
    /// <param name="onTrial">Told of each contender that begins, with the share of the work done.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Report Run(
        IReadOnlyList<RowBlock> shards,
        Recipe recipe,
        IReadOnlyList<Algorithm> algorithms,
        int seeds,
        bool withCurve,
        Action<string, double> onTrial,
        CancellationToken cancellation
    )
    {
        var comparison = new SummaryComparison(shards, recipe, withCurve, cancellation);
        var parameters = comparison.judged.Parameters;
        long[] all = [.. Enumerable.Range(0, seeds).Select(i => parameters.Seed + i)];
        var trials = all.SelectMany(
            (seed, i) =>
                comparison.Trials(recipe with { Seed = seed }, algorithms, (name, done) =>
                    onTrial(name, (i + done) / seeds)
                )
        );
        Outcome[] outcomes =
        [
            .. trials.GroupBy(trial => (trial.Name, trial.Rehearsed)).Select(same => Average([.. same])),
        ];
        return new(
            comparison.all.Count,
            parameters.Rank,
            parameters.Deletions,
            parameters.Epsilon,
            all,
            comparison.patterns,
            comparison.curve,
            outcomes
        );
    }

    private static Outcome Average(Outcome[] trials) =>
        trials[0] with
        {
            Rows = trials.Average(trial => trial.Rows),
            Bytes = trials.Average(trial => trial.Bytes),
            BuildSeconds = trials.Average(trial => trial.BuildSeconds),
            AnswerSeconds = trials.Average(trial => trial.AnswerSeconds),
            Ratios =
            [
                .. trials[0]
                    .Ratios.Select(
                        (_, i) =>
                            new Ratio(
                                trials.Average(trial => trial.Ratios[i].Mean),
                                trials.Min(trial => trial.Ratios[i].Worst)
                            )
                    ),
            ],
            Curve = [.. trials[0].Curve.Select((_, i) => trials.Average(trial => trial.Curve[i]))],
        };

    private static (T Result, double Seconds) Timed<T>(Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>
    /// Above 1 is better. Distances are judged by their cost, since the baseline in their value flatters any picks.
    /// </summary>
    private double RatioOf(int[] picks, int[] recomputed)
    {
        var own = judge.Evaluate(picks);
        var afresh = judge.Evaluate(recomputed);
        if (afresh.Cost() is { } least)
        {
            return (own.Cost() ?? double.PositiveInfinity) is > 0 and var cost ? least / cost : 1;
        }

        return afresh.Value is > 0 and var best ? own.Value / best : 1;
    }

    private IEnumerable<Outcome> Trials(
        Recipe recipe,
        IReadOnlyList<Algorithm> algorithms,
        Action<string, double> onTrial
    )
    {
        onTrial(Contenders.Recompute, 0);
        var problem = Engine.Fit(shards, recipe);

        var parameters = problem.Parameters;
        var data = Instance.Of(problem, all, cancellation: cancellation) with
        {
            Rows = problem.Eligibility.RowsOf(all),
        };

        var (greedy, seconds) = Timed(() => GreedyRun.Traced(data, parameters.Rank));
        yield return new(
            Contenders.Recompute,
            false,
            all.Count,
            all.Bytes,
            0,
            seconds,
            [.. patterns.Select(_ => new Ratio(1, 1))],
            [.. curve.Select(_ => 1.0)]
        );

        // Plain greedy can miss a minimum or waste a budget.
        int[] Afresh(HashSet<int> gone) =>
            data.Constraint.Rules is null
                ? greedy.Without(gone, cancellation).Picks
                : Completion.Greedy(data.Without(gone.Contains));

        // Blind patterns, and contenders that agree, ask for the same rows to be recomputed.
        var known = new Dictionary<HashSet<int>, int[]>(HashSet<int>.CreateSetComparer());
        int[] Recompute(HashSet<int> gone) =>
            known.TryGetValue(gone, out var picks) ? picks : known[gone] = Afresh(gone);

        var contenders = Contenders.Of(problem, shards, all, algorithms, cancellation).ToList();
        foreach (var (i, (name, rehearsed, build)) in contenders.Index())
        {
            onTrial(name, (i + 1.0) / (contenders.Count + 1));
            var (summary, buildSeconds) = Timed(build);
            var (ratios, points, answerSeconds) = Try(
                summary,
                new(data, parameters.Deletions, Recompute, Recompute, new(0))
            );
            yield return new(
                name,
                rehearsed,
                summary.Ids.Count,
                summary.ToBytes().Length,
                buildSeconds,
                answerSeconds,
                ratios,
                points
            );
        }
    }

    private (Ratio[] Ratios, double[] Curve, double AnswerSeconds) Try(Summary summary, Scene blind)
    {
        var times = new List<double>();
        int[] Shown(HashSet<int> gone)
        {
            HashSet<ulong> keys = [.. gone.Select(row => all.Keys[row])];
            var (answer, seconds) = Timed(() => summary.Answer(new(keys, keys.Count), cancellation));
            times.Add(seconds);
            return [.. answer.Items.Select(item => rowsByKey[Hashing.Key(item.Id)])];
        }

        double RatioWithout(IEnumerable<int> deleted)
        {
            HashSet<int> gone = [.. deleted];
            return RatioOf(Shown(gone), blind.Recompute(gone));
        }

        int[] Deleted(Pattern pattern) =>
            [
                .. pattern.Delete(
                    blind with
                    {
                        Shown = Shown,
                        Held = [.. summary.Keys.Select(key => rowsByKey[key])],
                        Random = new(blind.All.Seed, pattern.Name),
                    }
                ),
            ];

        Ratio[] ratios =
        [
            .. patterns.Select(pattern => RatioWithout(Deleted(pattern))).Select(ratio => new Ratio(ratio, ratio)),
        ];
        var plotted = curve.Length > 0 ? Deleted(Pattern.Plotted) : [];
        return (
            ratios,
            Array.ConvertAll(curve, count => RatioWithout(plotted.Take(count))),
            times.Order().ElementAt(times.Count / 2)
        );
    }
}
