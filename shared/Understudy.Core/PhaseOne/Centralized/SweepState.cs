using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.PhaseOne;

/// <summary>
/// Algorithm 1 between two rounds: its sweep down the thresholds has closed every level above <paramref name="Top"/>.
/// </summary>
/// <param name="Held">A, V_d and the closed levels' buckets.</param>
/// <param name="Top">The highest open level.</param>
/// <param name="Bottom">The lowest level of T.</param>
/// <param name="Draws">Made at the top level so far.</param>
/// <param name="Stalls">Rounds in a row that found too few candidates either to draw or to close.</param>
/// <param name="Segments">The rows still in V. A row filed above the top level belongs to it.</param>
internal sealed record SweepState(
    CoresetRows Held,
    int Top,
    int Bottom,
    int Draws,
    int Stalls,
    BucketSegment[] Segments
)
{
    /// <summary>Empty levels cost the fold a little each, so a window spans only so many.</summary>
    private const int WidestWindow = 64;

    /// <summary>The limits of a <see cref="Surplus"/>.</summary>
    private const int MostListedBytes = 8 << 20;
    private const int RowsForEachListed = 32;

    public bool IsDone => Top < Bottom;

    public int[] Solution => Held.Coreset.Solutions[0];

    public static SweepState Read(ByteReader reader) =>
        new(
            CoresetRows.Read(reader),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Value<int>(),
            reader.Array<BucketSegment>()
        );

    public int LevelOf(BucketSegment segment) => Math.Min(segment.Level, Top);

    public BucketSegment[] SegmentsOf(int level) => Array.FindAll(Segments, segment => LevelOf(segment) == level);

    public long RowsOf(int level) => SegmentsOf(level).Sum(segment => (long)segment.Rows);

    /// <summary>
    /// The lowest level of a window that holds the top <paramref name="levels"/> levels that have rows. A level of more
    /// than <paramref name="manyRows"/> is work enough for a round.
    /// </summary>
    public int WindowEnd(int levels, int manyRows)
    {
        int[] filled = [.. Segments.Select(LevelOf).Distinct().OrderDescending()];
        var count = filled.Length > 0 && RowsOf(filled[0]) > manyRows ? 1 : levels;
        return filled.Length <= count ? Bottom : Math.Max(filled[count - 1], filled[0] - WidestWindow);
    }

    /// <summary>How many candidates a level's tasks look for: enough for many draws in one fold.</summary>
    public int Wanted(Parameters parameters, int least) =>
        (int)Math.Min(1 << 28, Math.Max(4L * parameters.Cap, least) << Math.Min(Stalls, 28));

    /// <summary>
    /// How many times the <paramref name="wanted"/> candidates a large level may list. With them the fold makes nearly
    /// all of its draws before the level is read to the end, which then happens once.
    /// </summary>
    public int Surplus(int level, int wanted)
    {
        var room = MostListedBytes / Math.Max(1, SegmentsOf(level).Max(segment => segment.RowBytes));
        return (int)Math.Max(1, Math.Min(room, RowsOf(level) / RowsForEachListed) / wanted);
    }

    public void Write(ByteWriter writer)
    {
        Held.Write(writer);
        writer.Value(Top);
        writer.Value(Bottom);
        writer.Value(Draws);
        writer.Value(Stalls);
        writer.Array<BucketSegment>(Segments);
    }
}
