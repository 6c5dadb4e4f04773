using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>Orders of rows that depend on the rows alone, and never on their place in a block.</summary>
internal static class Ranking
{
    /// <summary>
    /// The purpose of the hash order whose first rows are the data's uniform sample. No level has this number.
    /// </summary>
    public const long Sample = long.MinValue;

    public static ulong[] Orders(RowBlock block, ReadOnlySpan<int> rows, long seed, long purpose)
    {
        var orders = new ulong[rows.Length];
        for (var i = 0; i < orders.Length; i++)
        {
            orders[i] = Hashing.Order(seed, purpose, block.Keys[rows[i]]);
        }

        return orders;
    }

    /// <summary>The first <paramref name="most"/> of <paramref name="rows"/> in a hash order, in that order.</summary>
    public static int[] First(RowBlock block, int[] rows, long seed, long purpose, int most)
    {
        var orders = Orders(block, rows, seed, purpose);

        // Hashes are uniform, so a cut a little beyond the expected place nearly always leaves enough to sort.
        var share = ((most * 1.2) + 50) / rows.Length;
        var cut = share >= 1 ? ulong.MaxValue : (ulong)(share * ulong.MaxValue);
        int[] places = [.. Enumerable.Range(0, rows.Length).Where(i => orders[i] <= cut)];
        places = places.Length >= most ? places : [.. Enumerable.Range(0, rows.Length)];
        Array.Sort(Array.ConvertAll(places, i => orders[i]), places);
        return [.. places.Take(most).Select(i => rows[i])];
    }

    /// <summary>At most so many row numbers, evenly apart. Unlike the orders, these do go by place.</summary>
    public static int[] Spread(int rows, int most) =>
        [.. Enumerable.Range(0, Math.Min(rows, most)).Select(i => (int)((long)i * rows / Math.Min(rows, most)))];

    /// <summary>By falling score, then by key. Lazy: the first few cost one pass.</summary>
    public static IEnumerable<int> Descending(double[] scores, ulong[] keys, int expected = 256)
    {
        var sample = new double[Math.Min(scores.Length, 256)];
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = scores[(int)((long)i * scores.Length / sample.Length)];
        }

        Array.Sort(sample);
        var above = double.PositiveInfinity;
        for (
            var rank = 2 + (3L * expected * sample.Length / 2 / Math.Max(1, scores.Length));
            above > double.NegativeInfinity;
            rank *= 4
        )
        {
            var least = rank <= sample.Length ? sample[^(int)rank] : double.NegativeInfinity;
            foreach (var entry in Slice(scores, keys, least, above))
            {
                yield return entry.Row;
            }

            above = least;
        }
    }

    /// <summary>
    /// The best row of every cell, then the second best of every cell, and so on up to <paramref name="most"/> rows.
    /// The leaders of a union are among the leaders of its parts.
    /// </summary>
    public static IEnumerable<int> Leaders(ulong[] cells, double[] scores, ulong[] keys, int most)
    {
        var seen = new Dictionary<ulong, int>();
        var ranks = new List<List<int>>();
        foreach (var entry in Slice(scores, keys, double.NegativeInfinity, double.PositiveInfinity))
        {
            var rank = seen.GetValueOrDefault(cells[entry.Row]);
            if (rank < most)
            {
                seen[cells[entry.Row]] = rank + 1;
                if (rank == ranks.Count)
                {
                    ranks.Add([]);
                }

                ranks[rank].Add(entry.Row);
            }
        }

        return ranks.SelectMany(rows => rows).Take(most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Entry> Slice(double[] scores, ulong[] keys, double least, double below)
    {
        var slice = new List<Entry>();
        for (var row = 0; row < scores.Length; row++)
        {
            if (scores[row] >= least && scores[row] < below)
            {
                slice.Add(new(scores[row], keys[row], row));
            }
        }

        slice.Sort();
        return slice;
    }

    private readonly record struct Entry(double Score, ulong Key, int Row) : IComparable<Entry>
    {
        public int CompareTo(Entry other) =>
            Score > other.Score ? -1
            : Score < other.Score ? 1
            : Key.CompareTo(other.Key);
    }
}
