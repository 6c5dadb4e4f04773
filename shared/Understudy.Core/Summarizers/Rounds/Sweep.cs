using Understudy.Binary;
using Understudy.Rehearsal;
using Understudy.Rows;

namespace Understudy.Summarizers.Rounds;

/// <summary>
/// Algorithm 1 between two rounds: its sweep down the thresholds has closed every level above <paramref name="Top"/>.
/// </summary>
/// <param name="Kept">A, V_d and the closed levels' buckets.</param>
/// <param name="Top">The highest open level.</param>
/// <param name="Bottom">The lowest level of T.</param>
/// <param name="Draws">Made at the top level so far.</param>
/// <param name="Stalls">Rounds in a row that found too few candidates either to draw or to close.</param>
/// <param name="Tickets">For the rows still in V. A row filed above the top level belongs to it.</param>
internal sealed record Sweep(Kept Kept, int Top, int Bottom, int Draws, int Stalls, Ticket[] Tickets)
{
    /// <summary>Empty levels cost the fold a little each, so a window spans only so many.</summary>
    private const int WidestWindow = 64;

    public bool IsDone => Top < Bottom;

    public int[] Solution => Kept.Coreset.Solutions[0];

    /// <summary>Lines 2 to 5: V_d, Δ and T, from the rows of greatest value.</summary>
    public static Sweep Start(Parameters p, Shortlist best, Ticket[] tickets)
    {
        int[] leaders = [.. Ranking.Descending(best.Gains[0], best.Rows.Keys).Take(p.Deletions + 1)];
        var delta = leaders.Length > p.Deletions ? best.Gains[0][leaders[^1]] : 0;
        var least = p.Epsilon * delta / ((1 + p.Epsilon) * p.Rank);
        var (top, bottom) = least > Parameters.SmallestGain ? (p.Level(delta), p.Level(least) + 1) : (0, 1);
        var kept = new Kept(
            best.Rows,
            new(
                [
                    [],
                ],
                [],
                [.. leaders.Take(p.Deletions)],
                []
            )
        ).Compact();
        return new(kept, top, bottom, 0, 0, Array.FindAll(tickets, ticket => ticket.Level >= bottom));
    }

    public static Sweep Read(ByteReader reader) =>
        new(
            Kept.Read(reader),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Array<Ticket>()
        );

    public int LevelOf(Ticket ticket) => Math.Min(ticket.Level, Top);

    /// <summary>
    /// The lowest level of a window that holds the top <paramref name="levels"/> levels that have rows.
    /// </summary>
    public int WindowEnd(int levels)
    {
        int[] filled = [.. Tickets.Select(LevelOf).Distinct().OrderDescending()];
        return filled.Length <= levels ? Bottom : Math.Max(filled[levels - 1], filled[0] - WidestWindow);
    }

    /// <summary>How many candidates a level's tasks look for: enough for many draws in one fold.</summary>
    public int Wanted(Parameters p, int least) =>
        (int)Math.Min(1 << 28, Math.Max(4L * p.Cap, least) << Math.Min(Stalls, 28));

    public void Write(ByteWriter writer)
    {
        Kept.Write(writer);
        writer.Value(Top);
        writer.Value(Bottom);
        writer.Value(Draws);
        writer.Value(Stalls);
        writer.Array<Ticket>(Tickets);
    }
}
