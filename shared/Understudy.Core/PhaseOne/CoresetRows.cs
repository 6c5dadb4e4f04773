using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>A coreset together with the rows that it numbers.</summary>
internal sealed record CoresetRows(RowBlock Rows, Coreset Coreset) : IStorable<CoresetRows>
{
    public static CoresetRows Read(ByteReader reader)
    {
        var rows = RowBlock.Read(reader);
        return new(rows, Coreset.Read(reader, rows.Count));
    }

    /// <summary>Without the rows that the coreset does not name.</summary>
    public CoresetRows Compact() => Compact(out _);

    public CoresetRows Compact(out Func<int, int> number)
    {
        int[] held = [.. Coreset.Rows.Order()];
        number = row => Array.BinarySearch(held, row);
        return new(Rows.Take(held), Coreset.Renumber(number));
    }

    public void Write(ByteWriter writer)
    {
        Rows.Write(writer);
        Coreset.Write(writer);
    }
}
