namespace Understudy.Solvers;

/// <summary>A bonus for each of some picks that stays, so that a search moves one only for more than that.</summary>
internal sealed class StabilityBonus(IEnumerable<int> picks, double bonus)
{
    private readonly HashSet<int> rows = [.. picks];

    public static StabilityBonus None { get; } = new([], 0);

    public double Of(int row) => bonus > 0 && rows.Contains(row) ? bonus : 0;

    public double Of(int[] picks) => bonus > 0 ? bonus * picks.Count(rows.Contains) : 0;
}
