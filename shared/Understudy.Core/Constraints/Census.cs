using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// The rows as quotas and a budget see them, mergeable across shards. A cell is one combination of groups.
/// </summary>
/// <param name="Examples">A row of each cell, with its groups as inputs and their names as fields.</param>
/// <param name="Cells">In the order of the examples.</param>
internal sealed record Census(RowBlock Examples, Census.Cell[] Cells)
{
    public static Census Empty { get; } = new(RowBlock.Empty, []);

    /// <summary>A size, slots, a forest and the maximums of one column mean the same on any data.</summary>
    public static bool IsNeeded(ConstraintSpec spec) =>
        spec.Quotas.Count > 1 || spec.HasMinimums || spec.Budget is not null;

    /// <param name="spec">The rules.</param>
    /// <param name="firstSlot">Where the constraint's inputs begin among a row's.</param>
    /// <param name="rows">Some of the data.</param>
    /// <param name="isEligible">Whether the recipe lets a row be picked.</param>
    public static Census Of(ConstraintSpec spec, int firstSlot, RowBlock rows, Predicate<int> isEligible)
    {
        if (!IsNeeded(spec) || rows.Count == 0)
        {
            return Empty;
        }

        var names = spec.Quotas.Select(quota => Condition.FieldOf(rows, quota.Column)).OfType<Field>().Distinct();
        var groups = rows.WithInputs(rows.Inputs[firstSlot..(firstSlot + spec.Quotas.Count)]).WithFields([.. names]);
        var costs = spec.Budget is null ? null : rows.Numbers(firstSlot + spec.CostSlot).Singles();
        var canJoin = ConstraintTypes.Frame(spec, firstSlot).Over(rows).Start().CanAdd;
        var keptKeys = spec.Keep.Select(id => Hashing.Key(id)).ToHashSet();
        bool IsKept(int row) => keptKeys.Contains(rows.Keys[row]);
        Cell Describe(List<int> members)
        {
            var pickable = members.FindAll(row => canJoin(row) && isEligible(row));
            return costs is null
                ? new(members.Count, pickable.Count, [], [])
                : new(
                    members.Count,
                    pickable.Count,
                    Lowest(pickable.Select(row => IsKept(row) ? 0 : costs[row]), spec),
                    [.. pickable.Where(IsKept).Select(row => costs[row])]
                );
        }

        return ByCell(groups, Describe);
    }

    public static Census Read(ByteReader reader)
    {
        var examples = RowBlock.Read(reader);

        // A survey that format 1 left unfinished ends here. Its quotas nest, so that no count matters.
        return reader.AtEnd
            ? new(examples, [.. examples.AllRows().Select(_ => new Cell(1, 1, [], []))])
            : new(
                examples,
                reader.List(() =>
                    new Cell(reader.Value<long>(), reader.Value<long>(), reader.Array<double>(), reader.Array<double>())
                )
            );
    }

    public Census Merge(Census other, ConstraintSpec spec)
    {
        Cell[] cells = [.. Cells, .. other.Cells];
        Cell Sum(List<int> same) =>
            same.Count == 1
                ? cells[same[0]]
                : new(
                    same.Sum(cell => cells[cell].Rows),
                    same.Sum(cell => cells[cell].Pickable),
                    Lowest(same.SelectMany(cell => cells[cell].Cheapest), spec),
                    [.. same.SelectMany(cell => cells[cell].Kept)]
                );
        return cells.Length == 0 ? Empty : ByCell(RowBlock.Concat(Examples, other.Examples), Sum);
    }

    public ulong GroupOf(int cell, int column) => Examples.Sets(column)[cell][0];

    /// <summary>The cells of each group of a column.</summary>
    public ILookup<ulong, int> Groups(int column) => Examples.AllRows().ToLookup(cell => GroupOf(cell, column));

    public GroupSizes Sizes(ConstraintSpec spec)
    {
        Dictionary<ulong, long> RowsOfGroups(QuotaSpec quota, int column) =>
            quota.Proportional || quota.Min > 0
                ? Groups(column).ToDictionary(group => group.Key, group => group.Sum(cell => Cells[cell].Rows))
                : [];
        return Cells.Length == 0
            ? GroupSizes.None
            : new(
                spec.HasMinimums ? [.. spec.Quotas.Select(RowsOfGroups)] : [],
                NestingCheck.Crossing(spec, Examples) is not null
            );
    }

    public void Write(ByteWriter writer)
    {
        Examples.Write(writer);
        writer.List(Cells, cell =>
        {
            writer.Value(cell.Rows);
            writer.Value(cell.Pickable);
            writer.Array<double>(cell.Cheapest);
            writer.Array<double>(cell.Kept);
        });
    }

    private static double[] Lowest(IEnumerable<double> costs, ConstraintSpec spec) =>
        [.. costs.Order().Take(spec.MostPicks)];

    private static Census ByCell(RowBlock groups, Func<List<int>, Cell> describe)
    {
        var cells = new Dictionary<ulong, List<int>>();
        for (var row = 0; row < groups.Count; row++)
        {
            ulong cell = 0;
            foreach (var column in groups.Inputs)
            {
                cell = Hashing.Mix(cell ^ ((SetColumn)column)[row][0]);
            }

            (CollectionsMarshal.GetValueRefOrAddDefault(cells, cell, out _) ??= []).Add(row);
        }

        return new(groups.Take([.. cells.Values.Select(rows => rows[0])]), [.. cells.Values.Select(describe)]);
    }

    /// <param name="Rows">How many there are.</param>
    /// <param name="Pickable">How many of them can be picked, if quotas and the budget allow.</param>
    /// <param name="Cheapest">
    /// The lowest costs of those, rising, as many as can be picked; none without a budget.
    /// </param>
    /// <param name="Kept">
    /// The costs of the rows that are always picked. Among the cheapest, those count as free.
    /// </param>
    internal readonly record struct Cell(long Rows, long Pickable, double[] Cheapest, double[] Kept);
}
