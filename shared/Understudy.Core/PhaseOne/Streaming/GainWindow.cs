using Understudy.Objectives;

namespace Understudy.PhaseOne;

/// <summary>
/// Gains over a changing set, asked for row by row but scored in tiles. A window of coming rows is scored ahead on the
/// guess that the set stays as it is; after a change, rows are scored again as they are reached, in tiles that double
/// while it holds.
/// </summary>
internal sealed class GainWindow(GainState state, int tile)
{
    private const int MostRows = 2048;
    private const int MostGains = 1 << 20;

    private int[] rows = [];
    private double[] gains = [];
    private long[] scoredAt = [];
    private long changes;
    private int width;

    public GainState State { get; private set; } = state;

    /// <summary>Walks ascending rows, with each window's gains ready when its first row comes.</summary>
    /// <param name="objective">Scores all sets in one call, so that they share what they can.</param>
    /// <param name="rows">The stream.</param>
    /// <param name="windows">The sets that there are by now.</param>
    public static IEnumerable<int> Ahead(Oracle objective, IEnumerable<int> rows, Func<GainWindow[]> windows)
    {
        using var coming = rows.GetEnumerator();
        var taken = new List<int>();
        while (true)
        {
            var open = windows();
            var most = Math.Max(objective.Tile, Math.Min(MostRows, MostGains / Math.Max(1, open.Length)));
            for (taken.Clear(); taken.Count < most && coming.MoveNext();)
            {
                taken.Add(coming.Current);
            }

            if (taken.Count == 0)
            {
                yield break;
            }

            // A state may remember every row that it has scored, which a stream never asks about again. Its clone does
            // not.
            Array.ForEach(open, one => one.State = one.State.Clone());

            // An objective that scores row by row gains nothing from guessing.
            int[] window = [.. taken];
            if (objective.Tile > 1)
            {
                Fill(open, window, objective.GainsOver([.. open.Select(one => one.State)], window));
            }

            foreach (var row in window)
            {
                yield return row;
            }
        }
    }

    /// <summary>f(row | the set), for a row outside it.</summary>
    public double Of(int row)
    {
        var at = Find(row);
        if (at < 0)
        {
            return State.Gain(row);
        }

        if (scoredAt[at] != changes)
        {
            width = Math.Min(Math.Max(tile, 2 * width), MostRows);
            var count = Math.Min(width, rows.Length - at);
            State.Gains(rows.AsSpan(at, count), gains.AsSpan(at, count));
            scoredAt.AsSpan(at, count).Fill(changes);
        }

        return gains[at];
    }

    public void Add(int row)
    {
        State.Add(row);
        Restart(State);
    }

    public void Restart(GainState changed)
    {
        State = changed;
        changes = changes + 1;
        width = 0;
    }

    private static void Fill(GainWindow[] windows, int[] rows, double[][] gains)
    {
        foreach (var (window, scored) in windows.Zip(gains))
        {
            window.rows = rows;
            window.gains = scored;
            Array.Resize(ref window.scoredAt, rows.Length);
            Array.Fill(window.scoredAt, window.changes);
        }
    }

    // A window ascends, and seldom has gaps.
    private int Find(int row)
    {
        var guess = rows.Length == 0 ? -1 : row - rows[0];
        return guess < 0 ? -1
            : guess < rows.Length && rows[guess] == row ? guess
            : Array.BinarySearch(rows, row);
    }
}
