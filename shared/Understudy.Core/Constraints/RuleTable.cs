namespace Understudy.Constraints;

/// <summary>
/// Quotas and a budget over the rows of one block, as sums with limits. Searches that pass through sets which break a
/// rule read it, since it tells how badly. The groups of all quotas are numbered in one series.
/// </summary>
/// <param name="Quotas">One for each column of groups.</param>
/// <param name="Groups">By their numbers.</param>
/// <param name="Memberships">For each row in turn, its group in each column.</param>
/// <param name="Costs">Of each row, in the units of <see cref="Budget"/>; null without a budget.</param>
/// <param name="Total">Of the budget.</param>
/// <param name="Frame">The rest of the constraint, which no search breaks: the size, with any slots or forest.</param>
internal sealed record RuleTable(
    Quota[] Quotas,
    RuleTable.Group[] Groups,
    int[] Memberships,
    long[]? Costs,
    long Total,
    Matroid Frame
)
{
    public required int MostPicks { get; init; }

    /// <summary>Whether the quotas are shares of a selection of exactly <see cref="MostPicks"/> rows.</summary>
    public required bool IsProportional { get; init; }

    /// <summary>Whether fewer picks than the size would be a fault, as in a panel.</summary>
    public bool FillsSize => IsProportional && Costs is null;

    public int Columns => Quotas.Length;

    public ReadOnlySpan<int> GroupsOf(int row) => Memberships.AsSpan(row * Columns, Columns);

    public long CostOf(int row) => Costs is null ? 0 : Costs[row];

    /// <summary>
    /// How much of what is scarce a row takes: one of the places, and its cost, in the cost that a place can have on
    /// average. <paramref name="place"/> is what the place counts for.
    /// </summary>
    public double Burden(int row, double place = 1) => place + ((double)CostOf(row) * MostPicks / Math.Max(1, Total));

    public long CostOf(IEnumerable<int> rows) => rows.Sum(CostOf);

    /// <summary>How many of the rows each group has.</summary>
    public int[] Count(ReadOnlySpan<int> rows)
    {
        var counts = new int[Groups.Length];
        foreach (var row in rows)
        {
            foreach (var group in GroupsOf(row))
            {
                counts[group]++;
            }
        }

        return counts;
    }

    /// <summary>The picks that the groups lack, added up.</summary>
    public int Shortfall(ReadOnlySpan<int> picks) =>
        Count(picks).Select((count, group) => Math.Max(0, Groups[group].Least - count)).Sum();

    /// <summary>The same rules, with no minimum above the number of these rows in its group.</summary>
    public RuleTable LoweredTo(ReadOnlySpan<int> rows)
    {
        var counts = Count(rows);
        return this with
        {
            Groups = [.. Groups.Select((group, at) => group with { Least = Math.Min(group.Least, counts[at]) })],
        };
    }

    /// <summary>The sets that break no maximum, and leave room for the minimums of each column.</summary>
    public Feasibility ToFeasibility() =>
        Columns == 1 && Costs is null ? new ColumnMatroid(this, 0) : new Intersection(this);

    /// <summary>The rows that have one label in one column, and how many of them may be picked.</summary>
    internal readonly record struct Group(int Column, ulong Label, int Least, int Most);
}
