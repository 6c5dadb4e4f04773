namespace Understudy.Data;

/// <summary>Of two rows with one id, the later stands.</summary>
internal static class RepeatedIds
{
    /// <summary>For each row of each block, whether a later row has its key.</summary>
    public static bool[][] Superseded(IReadOnlyList<ulong[]> keys)
    {
        var repeated = Repeated(keys);
        var seen = new HashSet<ulong>();
        bool[][] superseded = [.. keys.Select(block => new bool[block.Length])];
        for (var block = keys.Count - 1; block >= 0 && repeated.Count > 0; block--)
        {
            for (var row = keys[block].Length - 1; row >= 0; row--)
            {
                superseded[block][row] = repeated.Contains(keys[block][row]) && !seen.Add(keys[block][row]);
            }
        }

        return superseded;
    }

    public static string Warning(long count) =>
        $"{count} {(count == 1 ? "row has an id that comes" : "rows have ids that come")} again later. "
        + "The last row of an id stands.";

    /// <summary>By sorting, which needs a third of the memory of a set of all keys.</summary>
    private static HashSet<ulong> Repeated(IReadOnlyList<ulong[]> keys)
    {
        var all = new ulong[keys.Sum(block => block.Length)];
        var at = 0;
        foreach (var block in keys)
        {
            block.CopyTo(all, at);
            at += block.Length;
        }

        Array.Sort(all);
        var repeated = new HashSet<ulong>();
        for (var i = 1; i < all.Length; i++)
        {
            if (all[i] == all[i - 1])
            {
                repeated.Add(all[i]);
            }
        }

        return repeated;
    }
}
