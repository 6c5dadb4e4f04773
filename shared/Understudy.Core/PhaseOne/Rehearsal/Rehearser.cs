using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Plays the user who deletes what is shown. After each deletion it compares greedy on the summary with greedy on the
/// whole pool, and where the summary falls short it adds the picks that it lacked. Rows are only ever added, so the
/// paper's guarantee stands.
/// </summary>
internal sealed class Rehearser
{
    /// <summary>
    /// The cycles that a rehearsal may take, whatever the data's size. They are counted, not timed, so the result is
    /// repeatable.
    /// </summary>
    private const long Effort = 11_000_000_000;

    /// <summary>A chain of deletions is compared at most this often; a large d is deleted in larger steps.</summary>
    private const int MostSteps = 50;

    /// <summary>The shortfall let pass when deletions are spread over the picks, as most are.</summary>
    private const double Usual = 0.006;

    /// <summary>
    /// The same when they all fall on one spot. That takes up to d rows for each pick, so it is where size is decided.
    /// </summary>
    private const double Targeted = 0.015;

    private const int MostRounds = 3;

    private readonly Instance pool;
    private readonly Parameters parameters;
    private readonly SortedSet<int> summary;
    private readonly SeededRandom random;
    private readonly double[] alone;
    private readonly GreedyRun ideal;
    private readonly int room;
    private GreedyRun ours;
    private double tolerance;
    private long effortLeft;

    public Rehearser(Instance pool, Parameters parameters, SortedSet<int> summary, int room)
    {
        this.room = room;
        this.pool = pool;
        this.parameters = parameters;
        this.summary = summary;
        random = new(parameters.Seed, "rehearsal");
        alone = pool.Objective.Start().Gains(pool.Rows);
        ideal = GreedyRun.Traced(pool, parameters.Rank, alone);
        effortLeft = Math.Max(Effort, 8 * ideal.Work);

        summary.UnionWith(ideal.Picks);
        ours = OnSummary();
    }

    private int LeastStep => ((parameters.Deletions - 1) / MostSteps) + 1;

    private bool CanGoOn => effortLeft > 0 && summary.Count < room;

    /// <summary>8(k+d) rows in all, unless the paper's own rows leave next to none of that.</summary>
    public static int Room(Parameters parameters, int papersRows)
    {
        var unit = parameters.Rank + parameters.Deletions;
        return papersRows <= (parameters.Monotone ? 7.75 : 5) * unit ? 8 * unit : papersRows + (3 * unit);
    }

    /// <summary>The worst faults are mended first, in case room or effort runs out.</summary>
    public void Run()
    {
        if (parameters.Deletions == 0 || ideal.Picks.Length == 0 || summary.Count == pool.Rows.Length)
        {
            return;
        }

        // New rows change what is shown, and so what is deleted next: the plays are repeated until none needs a row.
        Play(Spread(), Targeted, share: 0.5);
        for (var (round, before) = (0, 0); round < MostRounds && summary.Count > before; round++)
        {
            before = summary.Count;
            Play(AtEachPick(), Targeted, share: 0.6);
            Play(Spread().Concat(Spread()), Usual, share: 1);
        }
    }

    /// <summary>
    /// Runs plays until they end, or have spent their <paramref name="share"/> of the effort that is left.
    /// </summary>
    private void Play(IEnumerable<Action> plays, double allowed, double share)
    {
        tolerance = allowed;
        var reserved = (long)((1 - share) * effortLeft);
        effortLeft -= reserved;
        foreach (var play in plays.TakeWhile(_ => CanGoOn))
        {
            play();
        }

        effortLeft += reserved;
    }

    private IEnumerable<Action> Spread()
    {
        yield return () => Chain(DeletionScenarios.First(ideal.Picks.Length));
        yield return () => Chain(DeletionScenarios.First(LeastStep));
        yield return () => Chain(DeletionScenarios.First(Math.Max(LeastStep, 2 + random.Next(5))));
        yield return () => Chain(DeletionScenarios.First(Math.Max(LeastStep, 1 + random.Next(ideal.Picks.Length))));
        yield return () => Chain(DeletionScenarios.Last(Math.Max(LeastStep, 1 + random.Next(5))));
        foreach (var count in (int[])[1, 2, 4, 8])
        {
            yield return () => Chain(DeletionScenarios.Any(Math.Max(LeastStep, count), random));
        }

        yield return () => AtOnce(pool.Rows.OrderByDescending(row => alone[row]));
    }

    /// <summary>
    /// Picks in greedy's order, which is that of their weight; of the many light ones, some at random.
    /// </summary>
    private IEnumerable<Action> AtEachPick()
    {
        var picks = ideal.Picks;
        var kinds = new HashSet<ulong>();
        foreach (
            var position in Enumerable
                .Range(0, picks.Length)
                .Where(position => position < 24 || random.Next(picks.Length - 24) < 16)
        )
        {
            // Losing a light pick and all that could replace it still costs less than is let pass.
            if (ideal.Gains[position] > Targeted / 2 * ideal.Value)
            {
                yield return () => Chain(DeletionScenarios.Successors(position, LeastStep));
                yield return () => Chain(DeletionScenarios.At(position, Math.Max(LeastStep, 3)));
            }

            yield return () => AtOnce(DeletionScenarios.Neighbourhood(pool, picks, picks[position]));
            if (kinds.Add(pool.Constraint.Kind(picks[position])))
            {
                yield return () => MostOfGroup([.. DeletionScenarios.Group(pool, picks, picks[position])]);
            }
        }
    }

    private void Chain(DeletionScenario scenario)
    {
        var gone = new HashSet<int>();
        var shown = ours.Picks;
        var before = Array.Empty<int>();
        var target = ideal.Value;
        while (gone.Count < parameters.Deletions && shown.Length > 0 && CanGoOn)
        {
            gone.UnionWith(scenario(shown, before).Take(parameters.Deletions - gone.Count));
            before = shown;
            shown = Mend(gone, ref target);
        }
    }

    private void AtOnce(IEnumerable<int> order)
    {
        int[] rows = [.. order.Take(parameters.Deletions)];
        var target = ideal.Value;
        effortLeft -= 2 * pool.Rows.Length * pool.Objective.Cost;
        foreach (var count in (int[])[1, rows.Length / 4, rows.Length / 2, rows.Length])
        {
            Mend([.. rows[..count]], ref target);
        }
    }

    /// <summary>A group's best rows, and then four in five of them at random, even if those are more than d.</summary>
    private void MostOfGroup(int[] group)
    {
        AtOnce(group);
        for (var draw = 0; draw < 3 && group.Length < pool.Rows.Length; draw++)
        {
            var target = ideal.Value;
            Mend([group[0], .. random.Shuffled(group).Take(group.Length * 4 / 5)], ref target);
        }
    }

    /// <summary>The summary's picks without <paramref name="gone"/>, after adding what it needed.</summary>
    /// <param name="gone">The deleted rows.</param>
    /// <param name="target">
    /// The pool's value after fewer deletions. If the summary still reaches that, the pool need not be asked.
    /// </param>
    private int[] Mend(HashSet<int> gone, ref double target)
    {
        var mine = Spend(ours.Without(gone, pool.Cancellation));
        if (Reaches(mine, target, ideal.Picks.Length))
        {
            return mine.Picks;
        }

        var best = Spend(ideal.Without(gone, pool.Cancellation));
        target = best.Value;

        // Most of a shortfall is usually down to a row or two: those that add most to the picks that we have.
        for (var batch = 1; !Reaches(mine, target, best.Picks.Length) && summary.Count < room; batch *= 2)
        {
            var lacking = Array.FindAll(best.Picks, row => !summary.Contains(row));
            if (lacking.Length == 0)
            {
                break;
            }

            var gains = pool.Objective.Start(mine.Picks).Gains(lacking);
            summary.UnionWith(
                lacking
                    .Index()
                    .OrderByDescending(row => gains[row.Index])
                    .Select(row => row.Item)
                    .Take(Math.Min(batch, room - summary.Count))
            );
            ours = OnSummary();
            mine = Spend(ours.Without(gone, pool.Cancellation));
        }

        return mine.Picks;
    }

    private bool Reaches(GreedyRun run, double value, int picks) =>
        run.Value >= (1 - tolerance) * value && (!parameters.Monotone || run.Picks.Length >= picks);

    private GreedyRun OnSummary() =>
        Spend(
            GreedyRun.Traced(pool with { Rows = [.. summary] }, parameters.Rank, [.. summary.Select(row => alone[row])])
        );

    private GreedyRun Spend(GreedyRun run)
    {
        effortLeft -= run.Work + 10_000;
        return run;
    }
}
