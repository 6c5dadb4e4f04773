using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// The picks that are served, and for each its understudies: the rows that would best replace it while the others stay.
/// The lists are fixed, so one deletion changes one pick, whatever was deleted before and in whatever order.
/// </summary>
/// <param name="Picks">The weightiest first; <see cref="SwapState.Empty"/> where one was erased.</param>
/// <param name="Understudies">For each pick, the best first.</param>
/// <param name="ObjectiveValue">Of the picks, before any deletion.</param>
internal sealed record Incumbent(int[] Picks, int[][] Understudies, double ObjectiveValue)
{
    /// <summary>An allowed set without understudies.</summary>
    public static Incumbent Of(int[] picks) =>
        new(picks, Array.ConvertAll(picks, _ => Array.Empty<int>()), double.MaxValue);

    /// <summary>Ranks the instance's rows as understudies of the picks.</summary>
    public static Incumbent Of(Instance instance, int[] picks, int depth)
    {
        var search = SearchState.Of(instance, picks, picks.Length);
        var ranked =
            picks.Length == 0 ? [] : SwapCandidates.Rank(search, Polisher.Affordable(search, effort: 1), depth);

        // Where more can hurt, no row is better than one that is worth less than an empty slot.
        int[] Useful(SwapCandidate[] list, int slot) =>
            [
                .. list.TakeWhile(candidate => instance.Monotone || candidate.Change > -search.State.Loss(slot))
                    .Select(candidate => candidate.Row),
            ];
        return new(picks, [.. ranked.Select(Useful)], search.ObjectiveValue);
    }

    public static Incumbent Read(ByteReader reader, int rows)
    {
        var read = new Incumbent(
            reader.Array<int>(),
            reader.List(() => reader.Rows(rows)),
            reader.Value<double>()
        );
        var areRows = Array.TrueForAll(read.Picks, pick => pick >= SwapState.Empty && pick < rows);
        ByteReader.Require(
            areRows && read.Picks.Length == read.Understudies.Length && double.IsFinite(read.ObjectiveValue),
            "its picks are broken"
        );
        return read;
    }

    /// <summary>
    /// The kept rows, the picks that survive and fit, and for each other pick its first understudy that does.
    /// </summary>
    public int[] Surviving(Instance survivors)
    {
        var set = survivors.Constraint.Start(survivors.Kept);
        HashSet<int> members = [.. survivors.Kept];
        bool TryAdd(int row)
        {
            var joins = !members.Contains(row) && survivors.Holds(row) && set.CanAdd(row);
            if (joins)
            {
                members.Add(row);
                set.Add(row);
            }

            return joins;
        }

        int[] open =
        [
            .. Enumerable.Range(0, Picks.Length).Where(slot => !members.Contains(Picks[slot]) && !TryAdd(Picks[slot])),
        ];
        foreach (var slot in open.TakeWhile(_ => !set.IsFull))
        {
            _ = Array.Exists(Understudies[slot], TryAdd);
        }

        return [.. set.Rows];
    }

    /// <summary>The same under new row numbers. A row whose new number is negative is left out.</summary>
    public Incumbent Renumber(Func<int, int> number) =>
        this with
        {
            Picks = Array.ConvertAll(Picks, pick =>
                pick == SwapState.Empty ? pick : Math.Max(SwapState.Empty, number(pick))
            ),
            Understudies = Array.ConvertAll(Understudies, list => list.Select(number).Where(row => row >= 0).ToArray()),
        };

    public void Write(ByteWriter writer)
    {
        writer.Array<int>(Picks);
        writer.List(Understudies, list => writer.Array<int>(list));
        writer.Value(ObjectiveValue);
    }
}
