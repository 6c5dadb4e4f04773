using System.Numerics.Tensors;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>
/// Repairs the incumbent on the most promising rows of a reserve, so that its time does not grow with that.
/// </summary>
/// <param name="all">The recipe's own question, on the summary's rows and the reserve's.</param>
/// <param name="summaryRows">So many of the first rows are the summary's.</param>
/// <param name="behind">The solver whose picks the incumbent was, before polishing.</param>
internal sealed class ReserveSolver(Instance all, RowBlock rows, int summaryRows, Solver behind) : ISolver
{
    private const int CandidatesForEachPick = 16;
    private const int SwapsForEachPick = 8;

    /// <summary>Threads that race to make it make the same.</summary>
    private volatile int[]? promisingFirst;

    public string Description => "the stored picks, repaired among the reserve's most promising rows";

    public Solution Solve(Instance instance, Meter meter) => Solution.Filled(instance, Repaired(instance), behind);

    /// <summary>
    /// Picks that end far from the incumbent have other swaps than it, which takes one look at all rows.
    /// </summary>
    private int[] Repaired(Instance instance)
    {
        var narrowed = Narrowed(instance);
        var repaired = RepairSolver.Repaired(narrowed, hasNewRows: true);
        var survivors = instance.Measured;
        var hasSeenAll = narrowed.Rows.Length == survivors.Rows.Length;
        if (
            hasSeenAll
            || Repair.IsNear(repaired, instance.Incumbent!.ObjectiveValue)
            || !Repair.CanSearch(new(survivors, repaired.State))
        )
        {
            return repaired.Rows;
        }

        var candidates = SwapCandidates.InTurn(
            SwapCandidates.Rank(new(survivors, repaired.State), survivors.Rows, SwapsForEachPick)
        );
        var widened = new SearchState(
            survivors with
            {
                Rows = [.. candidates.Union(repaired.Rows).Order()],
            },
            repaired.State
        );
        return Repair.Refined(widened).Rows;
    }

    private Instance Narrowed(Instance instance)
    {
        var wanted = instance.Limits.ReserveCandidates + (CandidatesForEachPick * instance.MostPicks);
        var surviving = 0;
        var chosen = new bool[rows.Count];
        foreach (
            var row in (promisingFirst ??= PromisingFirst())
                .Where(instance.BeforeDeletions.Holds)
                .TakeWhile(_ => surviving < wanted)
        )
        {
            chosen[row] = true;
            surviving += instance.Holds(row) ? 1 : 0;
        }

        Array.Fill(chosen, true, 0, summaryRows);
        Array.ForEach(instance.BeforeDeletions.Kept, row => chosen[row] = true);
        foreach (var row in ForMinimums(instance))
        {
            chosen[row] = true;
        }
        return instance.Without(row => !chosen[row]) with
        {
            BeforeDeletions = instance.BeforeDeletions.Without(row => !chosen[row]),
        };
    }

    /// <summary>However unpromising they are, some surviving rows of each group that has a minimum.</summary>
    private IEnumerable<int> ForMinimums(Instance survivors)
    {
        if (survivors.Constraint.Rules is not { } rules || rules.Shortfall([]) == 0)
        {
            return [];
        }

        return QuotaBackups.Of(survivors.Constraint, survivors.Rows, new double[rows.Count], rows.Keys, deletions: 0);
    }

    /// <summary>In turn: the best swap candidates of each pick, the best of each group, and rows at random.</summary>
    private int[] PromisingFirst()
    {
        var search = SearchState.Of(
            all.Measured,
            LazyGreedy
                .Run(all.Measured.Without(row => row >= summaryRows), all.Incumbent!.Surviving(all))
                .Picks,
            1
        );
        var others = Array.FindAll(all.Rows, row => !search.Has(row));
        var slots = new ulong[others.Length];
        var changes = new double[others.Length];
        if (
            Polisher.IsWorthwhile(search, effort: 1)
            && (double)others.Length * search.State.PriceCost <= all.Limits.Cycles
        )
        {
            search.State.PriceAll(others, (swaps, place) =>
            {
                var best = TensorPrimitives.IndexOfMax(swaps);
                slots[place] = (ulong)best;
                changes[place] = swaps[best];
            });
        }

        var keys = Ranking.Orders(rows, others, all.Seed, Ranking.Sample);
        var byPick = Ranking.Leaders(slots, changes, keys, others.Length);
        var byGroup = Ranking.Leaders(Array.ConvertAll(others, all.Constraint.Kind), changes, keys, others.Length);
        var atRandom = Ranking.Descending(new double[others.Length], keys);
        var places = byPick
            .Zip(byGroup, atRandom)
            .SelectMany(next => (int[])[next.First, next.Second, next.Third])
            .Distinct();
        return [.. search.Rows, .. places.Select(place => others[place])];
    }
}
