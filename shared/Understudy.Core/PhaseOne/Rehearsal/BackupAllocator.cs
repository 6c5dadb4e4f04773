using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Chooses the understudies that a summary has room for. Each pick may lose up to d rows in turn, so there is never
/// room for all: the next row goes to the pick whose replacements it improves most, early deletions counting more than
/// late ones, and great losses more than in proportion.
/// </summary>
internal sealed class BackupAllocator
{
    /// <summary>No pick's understudies are ranked deeper than this.</summary>
    public const int Deepest = 256;

    /// <summary>A row must be expected to save this share of the value.</summary>
    private const double WorthARow = 2e-5;

    /// <summary>
    /// An understudy holds a slot while it loses less than this share of what moving the pick away would.
    /// </summary>
    private const double Holding = 0.8;

    private readonly SortedSet<int> summary;
    private readonly SearchState search;
    private readonly SwapCandidate[][] ranked;
    private readonly int deletions;
    private readonly Relocation relocation;

    /// <summary>For each slot, the slots that it is the successor of.</summary>
    private readonly ILookup<int, int> predecessors;

    /// <summary>Of the objective's value, or of the cost.</summary>
    private readonly double shareOfAPick;

    /// <summary>A short answer is worse than one with a worthless row, unless more can hurt.</summary>
    private readonly double holePenalty;

    /// <param name="search">The incumbent picks, on the pool.</param>
    /// <param name="summary">The rows that the summary has so far.</param>
    public BackupAllocator(SearchState search, int deletions, SortedSet<int> summary, Relocation relocation)
    {
        this.search = search;
        this.summary = summary;
        this.deletions = Math.Min(deletions, Deepest / 2);
        this.relocation = relocation;
        predecessors = relocation.Successors.Index().ToLookup(slot => slot.Item.Slot, slot => slot.Index);
        shareOfAPick = (Math.Abs(search.ObjectiveValue) / search.Picks.Length) + Parameters.SmallestGain;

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
        // A viewer who pages on takes every pick at once, so none can count on a row that serves another.
        var pages = 1 + ((deletions + ranked.Length - 1) / ranked.Length);
        var ofPages = SwapCandidates.InTurn(Array.ConvertAll(ranked, list => list.Take(pages).ToArray()));
        summary.UnionWith([.. ofPages.Except(summary).Take(relocation.Gain > 0 ? room - summary.Count : 0)]);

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

        return best.Benefit > 0 ? (best.Row, best.Benefit + SparingSuccessors(slot)) : best;
    }

    /// <summary>
    /// The change in value that the slot's understudies bring, summed over how many rows it loses. Two users delete
    /// them: one takes whatever is shown, the other the best rows of all.
    /// </summary>
    private double Expected(int slot, bool[] held)
    {
        var list = ranked[slot];
        var emptied = -search.State.Loss(slot) - holePenalty;
        var moved = -NetLoss(slot) - holePenalty;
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

            // Most users stop after a few deletions, and some go on at one spot to any number up to d.
            sum += (ChangeAt(shown) + ChangeAt(outlasting)) / lost;
            sum += Severity(Math.Max(ChangeAt(shown), moved)) / deletions;
        }

        return sum;
    }

    /// <summary>
    /// Deletions at one spot go on to the successor's understudies, so one more row of either slot puts off the loss of
    /// both picks.
    /// </summary>
    private double SparingSuccessors(int slot)
    {
        double Spared(int first)
        {
            var successor = relocation.Successors[first];
            var lost = Depth(first) + Depth(successor.Slot);
            var both = NetLoss(first) + relocation.Net(successor.Loss);
            return lost > deletions + 1 ? 0 : (Severity(both) - Severity(NetLoss(first))) / deletions;
        }

        return relocation.Successors.Length == 0 ? 0 : predecessors[slot].Append(slot).Sum(Spared);
    }

    /// <summary>The deletions that it takes to empty the slot.</summary>
    private int Depth(int slot) =>
        1 + ranked[slot].Count(backup => summary.Contains(backup.Row) && -backup.Change < Holding * NetLoss(slot));

    private double NetLoss(int slot) => relocation.Net(search.State.Loss(slot));

    /// <summary>
    /// A change that passes a pick's share counts by its cube, so that no spot is left far worse than the rest.
    /// </summary>
    private double Severity(double change) => change * (1 + (change / shareOfAPick * (change / shareOfAPick)));
}
