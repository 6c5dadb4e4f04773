using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>
/// Improves a set by swaps: rounds of annealing among promising rows, then a descent among all. The value never falls.
/// Work is counted in cycles and not timed, so a seed fixes the result.
/// </summary>
internal sealed class Polisher
{
    /// <summary>Each round looks for promising rows anew, around the best set so far.</summary>
    private const int Rounds = 3;

    /// <summary>
    /// With penalties a round costs more, and its candidates reach further, so a third finds next to nothing.
    /// </summary>
    private const int RoundsWithPenalties = 2;

    /// <summary>
    /// Independent chains in a round. The number is fixed, so that the result does not depend on the processor.
    /// </summary>
    private const int Chains = 2;

    /// <summary>A chain has fewer candidates rather than fewer sweeps over them than this.</summary>
    private const int FewestSweeps = 40;

    private const int SweepsForEachPick = 3;
    private const int CandidatesForEachPick = 64;

    /// <summary>Enough rows to tell what pricing one costs.</summary>
    private const int CostSample = 24;

    private readonly double effort;
    private readonly SeededRandom random;
    private SearchState search;

    private Polisher(SearchState search, double effort)
    {
        this.search = search;
        this.effort = effort;
        random = new(search.Instance.Seed, "polishing");
    }

    private Instance Instance => search.Instance;

    private int Slots => search.Picks.Length;

    /// <param name="instance">In the measure to improve.</param>
    /// <param name="start">An allowed set that has the kept rows.</param>
    /// <param name="slots">The most rows that a set can have.</param>
    /// <param name="effort">Scales the work.</param>
    public static int[] Polish(Instance instance, int[] start, int slots, double effort)
    {
        var search = SearchState.Of(instance, start, slots);
        if (
            !IsWorthwhile(search, effort)
            || start.Length == 0
            || (instance.Monotone && start.Length == instance.Rows.Length)
        )
        {
            return start;
        }

        return new Polisher(new(instance with { Rows = Affordable(search, effort) }, search.State), effort).Run();
    }

    /// <summary>False where one swap would take much of the budget, as it can with thousands of picks.</summary>
    public static bool IsWorthwhile(SearchState search, double effort) =>
        effort > 0 && 16.0 * search.State.PutCost <= Math.Max(1, effort) * search.Instance.Limits.Cycles;

    /// <summary>
    /// The picks, the best swap candidates for each, and as many other rows at random, for the moves that go far.
    /// </summary>
    public static int[] Promising(SearchState search, int count, SeededRandom random)
    {
        var rows = search.Instance.Rows;
        if (rows.Length <= count)
        {
            return rows;
        }

        var contenders = Annealing.NeedsPenalties(search.Instance) ? new Contenders(search) : null;
        var depth = 1 + (count / 2 / search.Picks.Length);
        var ranked = SwapCandidates.Rank(search, rows, depth, onPriced: contenders is null ? null : contenders.Offer);
        var atRandom = Enumerable.Range(0, count).Select(_ => rows[random.Next(rows.Length)]);
        var others = (contenders?.Best(count / 2) ?? []).Concat(atRandom);
        return
        [
            .. search
                .Rows.Concat(SwapCandidates.InTurn(ranked).Concat(others).Distinct().Take(count))
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>
    /// All rows if a pass can price them; else the picks and the rows that gain most over them or alone.
    /// </summary>
    public static int[] Affordable(SearchState search, double effort)
    {
        var instance = search.Instance;
        var greedysWork = 4 * instance.PassCycles;
        var budget = Math.Max(greedysWork, effort * instance.Limits.Cycles / (search.State.IsQuick ? 1 : 8));
        var count = (int)Math.Min(int.MaxValue, budget / search.State.PriceCost);
        if (count >= instance.Rows.Length)
        {
            return instance.Rows;
        }

        var others = Array.FindAll(instance.Rows, row => !search.Has(row));
        var keys = Array.ConvertAll(others, row => (ulong)row);
        var gains = instance.Objective.GainsOver(
            [instance.Objective.Start(), instance.Objective.Start(search.Rows)],
            others
        );
        var best = gains.SelectMany(found => Ranking.Descending(found, keys, count).Take(count / 2));
        return [.. search.Rows.Union(best.Select(place => others[place])).Order()];
    }

    private int[] Run()
    {
        var rounds = Annealing.NeedsPenalties(Instance) ? RoundsWithPenalties : Rounds;

        // With one slot, a descent's first pass finds the best row.
        for (var round = 0; round < rounds && Slots > 1 && search.State.IsQuick; round++)
        {
            Anneal();
        }

        Descent.Run(search, margin: 0, effort * Instance.Limits.Cycles);
        return search.Rows;
    }

    private void Anneal()
    {
        var sample = Enumerable.Range(0, CostSample).Select(_ => Instance.Rows[random.Next(Instance.Rows.Length)]);
        var priceCost = Annealing.OfferCost(Instance, search.State.Narrowed([.. search.Rows.Union(sample)])());

        // More effort buys more sweeps and not more candidates, whose links take memory.
        var mostCycles = Instance.Limits.AnnealingChain;
        var count = (int)Math.Min(CandidatesForEachPick * (Slots + 4), mostCycles / FewestSweeps / priceCost);
        var candidates = Promising(search, Math.Max(count, 2 * Slots), random);
        var sweeps = FewestSweeps + (SweepsForEachPick * Slots);
        var budget = effort * Math.Min(mostCycles, (double)sweeps * candidates.Length * priceCost);
        var copy = search.State.Narrowed(candidates);
        var chains = new SearchState[Chains];
        var seed = random.NextBits();
        Threads.For(Chains, chain =>
        {
            var picks = Annealing.Run(
                new(Instance, copy()),
                candidates,
                budget,
                new(Hashing.Mix(seed + (ulong)chain)),
                StabilityBonus.None
            );
            chains[chain] = new(Instance, Instance.Objective.Swaps(picks));
        });

        // A narrowed state can be wrong far from its start, so the exact one decides.
        search = chains.Prepend(search).MaxBy(found => found.ObjectiveValue)!;
    }
}
