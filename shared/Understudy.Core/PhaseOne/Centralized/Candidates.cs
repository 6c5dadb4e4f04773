using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// Rows that may qualify for a level. No row that qualifies is missing up to the hash order
/// <paramref name="CompleteTo"/>.
/// </summary>
internal sealed record Candidates(int Level, RowBlock Rows, ulong CompleteTo)
{
    /// <summary>
    /// The first <paramref name="most"/> in hash order of these rows and those <paramref name="found"/>. The list is
    /// complete only up to the earliest point at which a part of it stopped.
    /// </summary>
    public Candidates With(IReadOnlyList<FiledRows> found, ulong completeTo, long seed, int most)
    {
        FiledRows[] parts = [new(Level, Rows, Rows.AllRows()), .. found];
        var orders = Array.ConvertAll(parts, part => Ranking.Orders(part.Block, part.Rows, seed, Level));
        var cut =
            orders.Sum(part => part.Length) > most
                ? orders.SelectMany(part => part).Order().ElementAt(most - 1)
                : ulong.MaxValue;
        var kept = parts.Select((part, i) => part.Block.Take([.. part.Rows.Where((_, at) => orders[i][at] <= cut)]));
        return new(Level, RowBlock.Concat([.. kept]), Math.Min(cut, Math.Min(CompleteTo, completeTo)));
    }

    public Candidates With(Candidates others, long seed, int most) =>
        With([new(Level, others.Rows, others.Rows.AllRows())], others.CompleteTo, seed, most);
}

/// <summary>What one task tells the fold.</summary>
/// <param name="Segments">Where the task's rows lie now.</param>
internal sealed record Findings(Candidates[] Lists, BucketSegment[] Segments) : IStorable<Findings>
{
    public static Findings Read(ByteReader reader) =>
        new(
            reader.List(() => new Candidates(reader.Value<int>(), RowBlock.Read(reader), reader.Value<ulong>())),
            reader.Array<BucketSegment>()
        );

    public void Write(ByteWriter writer)
    {
        writer.List(Lists, list =>
        {
            writer.Value(list.Level);
            list.Rows.Write(writer);
            writer.Value(list.CompleteTo);
        });
        writer.Array<BucketSegment>(Segments);
    }
}
