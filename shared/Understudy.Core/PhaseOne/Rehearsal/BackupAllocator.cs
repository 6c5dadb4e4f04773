using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Chooses the understudies that a summary has room for. Each pick may lose up to d rows in turn, so there is never
/// room for all: the next row goes to the pick whose replacements it improves most, early deletions counting more than
/// late ones.
/// </summary>
internal sealed class BackupAllocator
{
    /// <summary>No pick's understudies are ranked deeper than this.</summary>
    public const int Deepest = 256;

    /// <summary>A row must be expected to save this share of the value.</summary>
    private const double WorthARow = 2e-5;

    private readonly SortedSet<int> summary;
    private readonly SearchState search;
    private readonly SwapCandidate[][] ranked;
    private readonly int deletions;

    /// <summary>A short answer is worse than one with a worthless row, unless more can hurt.</summary>
    private readonly double holePenalty;

    /// <param name="search">The incumbent picks, on the pool.</param>
    /// <param name="summary">The rows that the summary has so far.</param>
    public BackupAllocator(SearchState search, int deletions, SortedSet<int> summary)
    {
        this.search = search;
        this.summary = summary;
        this.deletions = Math.Min(deletions, Deepest / 2);

        holePenalty = search.Instance.Monotone
            ? (Repair.Tolerance * Math.Abs(search.ObjectiveValue)) + Parameters.SmallestGain
            : 0;

        // Beyond the pool's best come the rows that the summary has anyway.
        var ofPool = SwapCandidates.Rank(search, Polisher.Affordable(search, effort: 1), (2 * this.deletions) + 1);
        var ofSummary = SwapCandidates.Rank(search, [.. summary], this.deletions + 1);
        ranked = [.. ofPool.Zip(ofSummary, (best, held) => best.UnionBy(held, candidate => candidate.Row).ToArray())];
    }

    /// <summary>Adds rows until the summary has <paramref name="room"/>, or no row is worth it.</summary>
    public void Fill(int room)
    {
        var least = WorthARow * Math.Abs(search.ObjectiveValue);
        var slots = new PriorityQueue<int, (double Loss, int Slot)>(
            ranked.Select((_, slot) => (slot, (double.MinValue, slot)))
        );
        while (summary.Count < room && slots.TryDequeue(out var slot, out var expected))
        {
            // Benefits only fall as rows are added, so one that is still as expected is the greatest.
            var (row, benefit) = NextRow(slot);
            if (benefit > least)
            {
                slots.Enqueue(slot, (-benefit, slot));
                if (benefit >= -expected.Loss)
                {
                    summary.Add(row);
                }
            }
        }
    }

    /// <summary>The better of two rows: the best that is missing, and the best that outlasts the d best.</summary>
    private (int Row, double Benefit) NextRow(int slot)
    {
        var list = ranked[slot];
        var held = Array.ConvertAll(list, candidate => summary.Contains(candidate.Row));
        var before = Expected(slot, held);
        (int Row, double Benefit) best = default;
        foreach (var from in (int[])[0, deletions / 3, deletions - 1])
        {
            if (from < held.Length && Array.IndexOf(held, false, from) is >= 0 and var place)
            {
                held[place] = true;
                var benefit = Expected(slot, held) - before;
                best = benefit > best.Benefit ? (list[place].Row, benefit) : best;
                held[place] = false;
            }
        }

        return best;
    }

    /// <summary>
    /// The change in value that the slot's understudies bring, summed over how many rows it loses. Two users delete
    /// them: one takes whatever is shown, the other the best rows of all.
    /// </summary>
    private double Expected(int slot, bool[] held)
    {
        var list = ranked[slot];
        var emptied = -search.State.Loss(slot) - holePenalty;
        double ChangeAt(int place) => place < list.Length ? Math.Max(list[place].Change, emptied) : emptied;
        int NextHeld(int from) =>
            from < held.Length && Array.IndexOf(held, true, from) is >= 0 and var place ? place : held.Length;

        var sum = 0.0;
        var shown = -1;
        var outlasting = -1;
        for (var lost = 1; lost <= deletions; lost++)
        {
            shown = NextHeld(shown + 1);
            outlasting = outlasting >= lost - 1 ? outlasting : NextHeld(lost - 1);
            sum += (ChangeAt(shown) + ChangeAt(outlasting)) / lost;
        }

        return sum;
    }
}
