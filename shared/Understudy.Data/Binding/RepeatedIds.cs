namespace Understudy.Data;

/// <summary>Of two rows with one id, the later stands.</summary>
internal static class RepeatedIds
{
    private const int BitsPerKey = 32;

    /// <summary>For each row of each block, whether a later row has its key.</summary>
    public static bool[][] Superseded(IReadOnlyList<ulong[]> keys)
    {
        var suspects = Suspects(keys);
        var seen = new HashSet<ulong>();
        bool[][] superseded = [.. keys.Select(block => new bool[block.Length])];
        for (var block = keys.Count - 1; block >= 0 && suspects.Count > 0; block--)
        {
            for (var row = keys[block].Length - 1; row >= 0; row--)
            {
                superseded[block][row] = suspects.Contains(keys[block][row]) && !seen.Add(keys[block][row]);
            }
        }

        return superseded;
    }

    public static string Warning(long count) =>
        $"{count} {(count == 1 ? "row has an id that comes" : "rows have ids that come")} again later. "
        + "The last row of an id stands.";

    /// <summary>
    /// Every key that comes again, and a few others. Keys are hashes, so a bit for each tells most apart, in far less
    /// memory than a set of them all.
    /// </summary>
    private static HashSet<ulong> Suspects(IReadOnlyList<ulong[]> keys)
    {
        var rows = keys.Sum(block => (long)block.Length);
        var met = new ulong[1 + (rows * BitsPerKey / 64)];
        var suspects = new HashSet<ulong>();
        foreach (var block in keys)
        {
            foreach (var key in block)
            {
                ref var word = ref met[Math.BigMul(key, (ulong)met.Length, out _)];
                var bit = 1UL << (int)(key % 64);
                if ((word & bit) != 0)
                {
                    suspects.Add(key);
                }

                word |= bit;
            }
        }

        return suspects;
    }
}
