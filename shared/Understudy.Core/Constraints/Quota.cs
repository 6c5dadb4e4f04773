using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Constraints;

/// <summary>The limits of one quota for each group, by the group's label.</summary>
internal sealed class Quota
{
    private readonly QuotaSpec spec;
    private readonly IReadOnlyDictionary<ulong, long> sizes;
    private readonly int picks;
    private readonly long rows;
    private readonly Dictionary<ulong, int> except;
    private readonly Dictionary<ulong, int> minimums;

    /// <param name="spec">The quota.</param>
    /// <param name="sizes">The rows of each group in the data, where the quota has minimums.</param>
    /// <param name="picks">The size that proportions are of.</param>
    public Quota(QuotaSpec spec, IReadOnlyDictionary<ulong, long> sizes, int picks)
    {
        this.spec = spec;
        this.sizes = sizes;
        this.picks = picks;
        rows = Math.Max(1, sizes.Values.Sum());
        except = ByLabel(spec.Except, Enumerable.Min);
        minimums = ByLabel(spec.MinOf ?? new Dictionary<string, int>(), Enumerable.Max);
        foreach (var (group, size) in sizes)
        {
            var share = spec.Proportional ? (int)((Int128)picks * size / rows) : 0;
            minimums[group] = Math.Max(share, spec.Min ?? minimums.GetValueOrDefault(group));
        }

        Required = [.. minimums.Keys.Where(group => minimums[group] > 0).Order()];
    }

    public string Column => spec.Column;

    /// <summary>The groups that must have a pick.</summary>
    public ulong[] Required { get; }

    public long RequiredPicks => Required.Sum(group => (long)Least(group));

    public int Least(ulong group) => minimums.GetValueOrDefault(group);

    public int Most(ulong group)
    {
        var most = except.Count > 0 && except.TryGetValue(group, out var own) ? own : spec.Each;
        return spec.Proportional
            ? Math.Min(most, (int)((((Int128)picks * sizes.GetValueOrDefault(group)) + rows - 1) / rows))
            : most;
    }

    /// <summary>How the recipe spells a group, if it names it.</summary>
    public string? NameOf(ulong group) => spec.MinOf?.Keys.FirstOrDefault(name => Hashing.Label(name) == group);

    // Where two spellings name one value, the stricter limit obeys both.
    private static Dictionary<ulong, int> ByLabel(
        IReadOnlyDictionary<string, int> limits,
        Func<IEnumerable<int>, int> strictest
    ) =>
        limits
            .GroupBy(pair => Hashing.Label(pair.Key), pair => pair.Value)
            .ToDictionary(same => same.Key, same => strictest(same));
}
