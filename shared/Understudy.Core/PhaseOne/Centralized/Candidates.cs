using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// Rows that qualified for a level, in its hash order. No row that qualifies is missing up to the order
/// <paramref name="CompleteTo"/>.
/// </summary>
internal sealed record Candidates(int Level, RowBlock Rows, ulong CompleteTo)
{
    public bool IsWhole => CompleteTo == ulong.MaxValue;

    /// <summary>At most <paramref name="most"/> of the rows, the first in hash order.</summary>
    public static Candidates Of(int level, RowBlock block, int[] rows, ulong completeTo, long seed, int most)
    {
        var first = Ranking.First(block, rows, seed, level, most);
        var cut = first.Length < rows.Length ? Hashing.Order(seed, level, block.Keys[first[^1]]) : ulong.MaxValue;
        return new(level, block.Take(first), Math.Min(completeTo, cut));
    }

    /// <summary>A merged list is complete only up to the earliest point at which a part stopped.</summary>
    public static Candidates Merge(int level, IReadOnlyList<Candidates> parts, long seed, int most)
    {
        var all = RowBlock.Concat([.. parts.Select(part => part.Rows)]);
        return Of(
            level,
            all,
            all.AllRows(),
            parts.Select(part => part.CompleteTo).DefaultIfEmpty(ulong.MaxValue).Min(),
            seed,
            most
        );
    }
}

/// <summary>What one task tells the fold.</summary>
internal sealed record Findings(Candidates[] Lists, FilingEntry[] Entries) : IStorable<Findings>
{
    public static Findings Read(ByteReader reader) =>
        new(
            reader.List(() => new Candidates(reader.Value<int>(), RowBlock.Read(reader), reader.Value<ulong>())),
            reader.Array<FilingEntry>()
        );

    public void Write(ByteWriter writer)
    {
        writer.List(Lists, list =>
        {
            writer.Value(list.Level);
            list.Rows.Write(writer);
            writer.Value(list.CompleteTo);
        });
        writer.Array<FilingEntry>(Entries);
    }
}
