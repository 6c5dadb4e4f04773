using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>
/// Looks for the multipliers that give the lowest Lagrangian bound. A client that several of the heaviest rows would
/// pay for gets dearer, and one that none would gets cheaper (subgradient steps, with Polyak's length). The steps see
/// only some rows; between rounds, the rows that they missed are added.
/// </summary>
internal sealed class Subgradient
{
    private const int MostSteps = 150;
    private const int FewestSteps = 40;
    private const int Rounds = 3;

    /// <summary>Steps are halved after so many without a lower bound.</summary>
    private const int Patience = 10;

    /// <summary>A bound within this share of the value is as good as any, unless it can be made to meet it.</summary>
    private const double CloseEnough = 2e-4;

    /// <summary>A bound that near gets so many times the steps, within the same budget.</summary>
    private const int ClosingSteps = 4;

    private readonly Instance instance;
    private readonly int[] picks;
    private readonly double value;
    private readonly TermMultipliers?[] terms;

    /// <summary>The gap at which the search ends.</summary>
    private readonly double goal;
    private double stride = 1;

    private Subgradient(Instance instance, int[] picks, double value)
    {
        this.instance = instance;
        this.picks = picks;
        this.value = value;
        var objective = instance.Objective;
        var canMeet = IsTight(instance) && objective.RoundingOver(picks.Length).OfSums < Certificate.Tolerance;
        goal = Math.Max(
            (canMeet ? Certificate.Tolerance / 2 : CloseEnough) * Math.Abs(value),
            objective.IsIntegral ? 0.9 : 0
        );
        terms =
        [
            .. instance.Objective.Terms.Select(term =>
                term.Oracle is ServiceOracle service && term.Weight > 0
                    ? new TermMultipliers(service, term.Weight, picks)
                    : null
            ),
        ];
    }

    private Multipliers[] Multipliers =>
        Array.ConvertAll(terms, dual => dual?.Multipliers ?? Objectives.Multipliers.None);

    public static bool Suits(Instance instance) =>
        instance.Monotone && instance.Objective.Terms.Any(term => term.Oracle is ServiceOracle);

    /// <summary>Whether multipliers describe every term, so that their bound can come close.</summary>
    public static bool IsTight(Instance instance) =>
        instance.Objective.Terms.All(term => term.Oracle is ServiceOracle or ScoreOracle);

    /// <param name="start">A good set among promising rows, in the measure to bound.</param>
    /// <param name="all">Those rows, and any others that the bound must hold for.</param>
    /// <returns>Multipliers for each term.</returns>
    public static Multipliers[] Run(SearchState start, int[] all, double effort)
    {
        var instance = start.Instance with { Rows = all };
        var search = new Subgradient(instance, start.Rows, start.ObjectiveValue);
        var random = new SeededRandom(instance.Seed, "prices");
        var budget = instance.Limits.SubgradientRound;
        var count = Math.Max(4 * start.Picks.Length, (int)(budget / FewestSteps / search.CostOfARow(random)));
        var rows = Polisher.Promising(start, count, random);
        for (var round = 1; !search.Descend(rows, effort * budget) && round < Rounds; round++)
        {
            rows = rows.Length == instance.Rows.Length ? rows : [.. rows.Union(search.Heaviest(count / 3)).Order()];
        }

        return search.Multipliers;
    }

    private long CostOfARow(SeededRandom random)
    {
        int[] sample =
        [
            .. Enumerable.Range(0, 24).Select(_ => instance.Rows[random.Next(instance.Rows.Length)]).Distinct(),
        ];
        return 60 + terms.Sum(dual => 3 * (dual?.Open(sample) ?? 0) / sample.Length);
    }

    private IEnumerable<int> Heaviest(int count)
    {
        var gains = instance.Objective.AtMultipliers(Multipliers).Gains(instance.Rows);
        return Ranking
            .Descending(gains, Array.ConvertAll(instance.Rows, row => (ulong)row), count)
            .Take(count)
            .Select(place => instance.Rows[place]);
    }

    /// <summary>
    /// Leaves the best multipliers that it found for these rows, and returns whether their bound is tight for all.
    /// </summary>
    private bool Descend(int[] rows, double budget)
    {
        TermMultipliers[] open = [.. terms.OfType<TermMultipliers>()];
        var stepCost = (60.0 * rows.Length) + open.Sum(dual => (3.0 * dual.Open(rows)) + (12.0 * dual.Clients));
        var ownGains = OwnGains(rows);
        var keys = Array.ConvertAll(rows, row => (ulong)row);
        var lowest = double.MaxValue;
        var sinceLowest = 0;
        stride = Math.Max(stride, rows.Length == instance.Rows.Length ? 0 : 0.25);
        var affordable = Math.Max(budget / stepCost, FewestSteps / 2);
        int StepLimit() => lowest - value <= CloseEnough * Math.Abs(value) ? ClosingSteps * MostSteps : MostSteps;
        for (var step = 0; step < Math.Min(affordable, StepLimit()) && !IsCloseEnough(lowest); step++)
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            double[] gains = [.. ownGains];
            Array.ForEach(open, dual => dual.AddGains(gains));
            var chosen = HeaviestSet(rows, gains, keys);
            var bound = open.Sum(dual => dual.Total) + chosen.Sum(place => gains[place]);
            if (bound < lowest)
            {
                lowest = bound;
                sinceLowest = 0;
                Array.ForEach(open, dual => dual.Remember());
            }
            else if (++sinceLowest % Patience == 0)
            {
                stride /= 2;
            }

            var slope = open.Sum(dual => dual.Turn(chosen));
            var length = slope > 0 ? stride * Math.Max(0, bound - value) / slope : 0;
            Array.ForEach(open, dual => dual.Step(length));
        }

        Array.ForEach(open, dual => dual.Recall());
        return IsCloseEnough(lowest) && rows.Length == instance.Rows.Length;
    }

    private bool IsCloseEnough(double bound) => bound - value <= goal;

    /// <summary>A term without clients counts each row at its own value.</summary>
    private double[] OwnGains(int[] rows)
    {
        var gains = new double[rows.Length];
        foreach (var (weight, oracle) in instance.Objective.Terms.Where(term => term.Oracle is not ServiceOracle))
        {
            Mix.AddWeighted(gains, weight, oracle.Start().Gains(rows));
        }

        return gains;
    }

    /// <summary>
    /// The places of a heaviest basis that has the kept rows, in the relaxation where it is lightest.
    /// </summary>
    private int[] HeaviestSet(int[] rows, double[] gains, ulong[] keys)
    {
        var order = Ranking
            .Descending(gains, keys, 2 * picks.Length)
            .TakeWhile(place => gains[place] > 0)
            .Select(place => rows[place]);
        if (instance.Constraint.Rules is { Costs: not null } rules)
        {
            // Multipliers only need a direction, and the better of two greedy sets is near the heaviest within the
            // budget.
            double[] perCost = [.. gains.Select((gain, place) => gain / rules.Burden(rows[place], place: 1e-9))];
            var thrifty = Ranking
                .Descending(perCost, keys, 2 * picks.Length)
                .TakeWhile(place => gains[place] > 0)
                .Select(place => rows[place]);
            return new[] { order, thrifty }
                .Select(some => instance.Constraint.Fill(instance.Kept.Union(some.Take(8 * picks.Length))))
                .Select(set => Array.ConvertAll(set, row => Array.BinarySearch(rows, row)))
                .MaxBy(set => set.Sum(place => gains[place]))!;
        }

        return instance
            .Constraint.Relaxations.Select(matroid =>
                Array.ConvertAll(matroid.Basis(instance.Kept.Union(order)), row => Array.BinarySearch(rows, row))
            )
            .MinBy(basis => basis.Sum(place => gains[place]))!;
    }
}
