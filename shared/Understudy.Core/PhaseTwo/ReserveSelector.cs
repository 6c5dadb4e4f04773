using System.Numerics.Tensors;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.PhaseTwo;

/// <summary>Phase II on a summary and its reserve together, kept warm for all threads.</summary>
internal sealed class ReserveSelector
{
    /// <summary>A request is answered from this many of the surviving rows, and some for each pick.</summary>
    private const int Candidates = 1000;
    private const int CandidatesForEachPick = 16;

    private const int SwapsForEachPick = 8;

    private readonly Selector summary;
    private readonly bool isComplete;

    /// <summary>The summary's rows that can be picked, under their own numbers, and then the reserve's.</summary>
    private readonly RowBlock rows;
    private readonly Dictionary<ulong, int> rowsByKey;
    private readonly Instance all;

    /// <summary>Threads that race to make it make the same.</summary>
    private volatile int[]? promisingFirst;

    public ReserveSelector(Selector summary, Reserve reserve)
    {
        this.summary = summary;
        isComplete = reserve.IsComplete;
        rows = (summary.Contents with { Reserve = reserve }).RowsAtHand();
        rowsByKey = rows.Numbering();
        all = Instance.Of(Problem, rows) with { Rows = Problem.Eligibility.RowsOf(rows) };
    }

    public ulong[] Keys => rows.Keys;

    private Problem Problem => summary.Contents.Problem;

    private Incumbent? Incumbent => summary.Contents.Incumbent;

    public Answer Select(Request request, CancellationToken cancellation)
    {
        var question = Question.Of(Problem, rows, all, request, Find, cancellation);
        var solver = request.Solver ?? Problem.Parameters.Solver;
        var best =
            Incumbent is not null && request.Solver is null
                ? Selection.Of(question.Survivors, Repaired(question, Incumbent), solver ?? Solver.Greedy)
                : Selection.Best(question.Survivors, solver, () => LazyGreedy.Run(question.Survivors), []);

        // The stored bounds know nothing of a kept row that the recipe's own filter bars.
        var optimum = Array.TrueForAll(question.Asked.Kept, all.Holds)
            ? summary.DualBounds(summary.Ask(request, cancellation))
            : default;
        var answer = summary.Describe(request, best, rows, question.Survivors, optimum);
        answer.Source = AnswerSource.Reserve;
        answer.IsShort = !isComplete && question.HasRunOut(best.Rows, Incumbent);
        return answer;
    }

    private int? Find(string id) =>
        rowsByKey.TryGetValue(Hashing.Key(id), out var row)
            ? row
            : throw Eligibility.NotAtHand(
                id,
                isComplete ? "among the rows" : "in the summary or its reserve. Keep it in the recipe"
            );

    /// <summary>
    /// Picks that end far from the incumbent ones have other swap candidates than those, which takes one look at all
    /// rows.
    /// </summary>
    private int[] Repaired(Question question, Incumbent incumbent)
    {
        var narrowed = Narrowed(question);
        var repaired = narrowed.Repaired(incumbent, hasNewRows: true);
        var survivors = question.Survivors.Measured;
        var hasSeenAll = narrowed.Survivors.Rows.Length == survivors.Rows.Length;
        if (
            hasSeenAll
            || Repair.IsNear(repaired, incumbent.ObjectiveValue)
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

    /// <summary>The question on the most promising rows, so that its time does not grow with the reserve.</summary>
    private Question Narrowed(Question question)
    {
        var wanted = Candidates + (CandidatesForEachPick * question.Rank);
        var surviving = 0;
        var chosen = new bool[rows.Count];
        foreach (
            var row in (promisingFirst ??= PromisingFirst())
                .Where(question.Asked.Holds)
                .TakeWhile(_ => surviving < wanted)
        )
        {
            chosen[row] = true;
            surviving += question.Survivors.Holds(row) ? 1 : 0;
        }

        Array.Fill(chosen, true, 0, summary.Contents.Pickable);
        Array.ForEach(question.Asked.Kept, row => chosen[row] = true);
        foreach (var row in ForMinimums(question.Survivors))
        {
            chosen[row] = true;
        }
        return question with
        {
            Asked = question.Asked.Without(row => !chosen[row]),
            Survivors = question.Survivors.Without(row => !chosen[row]),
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
                .Run(all.Measured.Without(row => row >= summary.Contents.Pickable), Incumbent!.Surviving(all))
                .Picks,
            1
        );
        var others = Array.FindAll(all.Rows, row => !search.Has(row));
        var slots = new ulong[others.Length];
        var changes = new double[others.Length];
        if (
            Polisher.IsWorthwhile(search, effort: 1)
            && (double)others.Length * search.State.PriceCost <= Polisher.PassBudget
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
