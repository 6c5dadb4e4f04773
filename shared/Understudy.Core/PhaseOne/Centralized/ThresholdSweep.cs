using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// The paper's Algorithm 1.
/// <code>
/// V_d ← the d rows of greatest value; Δ ← the next value; T ← the powers of 1+ε from Δ down to εΔ/((1+ε)k)
/// for τ in T, falling:
///     B_τ ← the rows that fit A and gain at least τ
///     while B_τ is full: move a random row of it to A, and update B_τ
///     keep B_τ
/// </code>
/// Finding B_τ takes a pass over the data, so the loop runs in rounds. <see cref="LevelScorer"/> lists candidates for
/// the top few levels, and <see cref="Advance"/> goes on for as long as those lists decide every step.
/// Under a budget, values and gains are per cost.
/// </summary>
internal sealed class ThresholdSweep
{
    /// <summary>Fewer rows than this would leave most of the kernel's tiles empty.</summary>
    private const int SmallestBatch = 24;

    private const ulong Complete = ulong.MaxValue;

    private readonly Parameters parameters;
    private readonly Dictionary<int, (int[] Rows, ulong CompleteTo)> candidates = [];
    private readonly RowBlock block;
    private readonly GainState gains;
    private readonly Feasibility constraint;
    private readonly FeasibleSet solution; // A

    /// <summary>Rows that no longer reach the level in hand, and are candidates for the next.</summary>
    private readonly List<int> fallen = [];

    private ThresholdSweep(Problem problem, SweepState state, Candidates[] found)
    {
        parameters = problem.Parameters;
        block = RowBlock.Concat([state.Held.Rows, .. found.Select(list => list.Rows)]);
        var next = state.Held.Rows.Count;
        foreach (var list in found)
        {
            candidates[list.Level] = ([.. Enumerable.Range(next, list.Rows.Count)], list.CompleteTo);
            next += list.Rows.Count;
        }

        gains = problem.Model.Objective.Over(block).Start(state.Solution);
        constraint = problem.Model.Constraint.Over(block);
        solution = constraint.Start(state.Solution);
    }

    private bool IsFull => solution.Rows.Count == parameters.Rank;

    /// <summary>The rows' own values, as the thresholds measure them.</summary>
    public static double[] Values(Problem problem, Shortlist scored)
    {
        var constraint = problem.Model.Constraint.Over(scored.Rows);
        return [.. scored.Gains[0].Select((gain, row) => constraint.PerCost(row, gain))];
    }

    /// <summary>V_d, Δ and T, from the rows of greatest value.</summary>
    public static SweepState Start(Problem problem, Shortlist best, BucketSegment[] segments)
    {
        var parameters = problem.Parameters;
        // The pass that found these rows may have had only bounds.
        var objective = problem.Model.Objective;
        var exact = objective.HasQuickBounds
            ? best with
            {
                Gains = [objective.Over(best.Rows).Start().Gains(best.Rows.AllRows())],
            }
            : best;
        var values = Values(problem, exact);
        int[] leaders = [.. Ranking.Descending(values, best.Rows.Keys).Take(parameters.Deletions + 1)];
        var setAside = new Coreset(
            [
                [],
            ],
            [],
            [.. leaders.Take(parameters.Deletions)],
            []
        );
        var delta = leaders.Length > parameters.Deletions ? values[leaders[^1]] : 0;
        var least = parameters.Epsilon * delta / ((1 + parameters.Epsilon) * parameters.Rank);
        var hasLevels = least > Parameters.SmallestGain;

        // Among many near ties, a row that was left out by its bound could be worth a trace more than Δ.
        var most = problem.Recipe.Constraint.Budget is null ? Math.Max(delta, best.Floors[0]) : delta;
        var top = hasLevels ? parameters.Level(most) : 0;
        var bottom = hasLevels ? parameters.Level(least) + 1 : 1;
        return new(
            new CoresetRows(best.Rows, setAside).Compact(),
            top,
            bottom,
            0,
            0,
            Array.FindAll(segments, segment => segment.Level >= bottom)
        );
    }

    /// <summary>
    /// The loop, down to <paramref name="lowestListed"/> at most. The state's segments stay as they are.
    /// </summary>
    public static SweepState Advance(Problem problem, SweepState state, Candidates[] found, int lowestListed) =>
        new ThresholdSweep(problem, state, found).Loop(state, lowestListed);

    /// <summary>Once no row is left to score, the levels that are still open have empty buckets.</summary>
    public static CoresetRows Finish(Parameters parameters, SweepState state)
    {
        List<Bucket> buckets = [.. state.Held.Coreset.Buckets];
        for (var level = state.Top; level >= state.Bottom; level--)
        {
            buckets.Add(new(level, parameters.Threshold(level), [], level == state.Top ? state.Draws : 0));
        }

        return state.Held with
        {
            Coreset = state.Held.Coreset with { Buckets = [.. buckets] },
        };
    }

    private SweepState Loop(SweepState state, int lowestListed)
    {
        List<Bucket> buckets = [.. state.Held.Coreset.Buckets];
        var level = state.Top;
        var draws = state.Draws;
        for (; level >= (IsFull ? state.Bottom : lowestListed); level--, draws = 0)
        {
            var threshold = parameters.Threshold(level);
            var (listed, completeTo) = IsFull ? ([], Complete) : candidates.GetValueOrDefault(level, ([], Complete));
            List<int> bucket = [.. listed.Concat(fallen).OrderBy(row => Order(level, row))];
            fallen.Clear();

            // The first row in hash order that still qualifies is a uniform draw.
            while (IsStillFull(bucket, threshold) && Order(level, bucket[0]) <= completeTo)
            {
                gains.Add(bucket[0]);
                solution.Add(bucket[0]);
                bucket.RemoveAt(0);
                draws++;
            }

            // Rows beyond the end of the list may fill the bucket again.
            if (completeTo != Complete && !IsFull)
            {
                break;
            }

            buckets.Add(new(level, threshold, [.. bucket], draws));
        }

        var stalled = level == state.Top && draws == state.Draws;
        var coreset = state.Held.Coreset with
        {
            Solutions =
            [
                [.. solution.Rows],
            ],
            Buckets = [.. buckets],
        };
        return state with
        {
            Held = new CoresetRows(block, coreset).Compact(),
            Top = level,
            Draws = draws,
            Stalls = stalled ? state.Stalls + 1 : 0,
        };
    }

    private ulong Order(int level, int row) => Hashing.Order(parameters.Seed, level, block.Keys[row]);

    /// <summary>
    /// Drops rows that no longer qualify from the front, until a full bucket is known to or none is left.
    /// </summary>
    private bool IsStillFull(List<int> bucket, double threshold)
    {
        bucket.RemoveAll(row => !solution.CanAdd(row));
        var known = 0;
        while (known < Math.Min(parameters.Cap, bucket.Count))
        {
            var count = Math.Min(Math.Max(parameters.Cap - known, SmallestBatch), bucket.Count - known);
            int[] batch = [.. bucket.GetRange(known, count)];
            double[] found = [.. batch.Zip(gains.Gains(batch), constraint.PerCost)];
            int[] qualified = [.. batch.Where((_, i) => found[i] >= threshold)];
            fallen.AddRange(batch.Where((_, i) => found[i] < threshold));
            bucket.RemoveRange(known, count);
            bucket.InsertRange(known, qualified);
            known += qualified.Length;
        }

        return known >= parameters.Cap;
    }
}
