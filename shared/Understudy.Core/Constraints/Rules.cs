using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>A constraint with minimums, quotas that cross, or a budget.</summary>
/// <param name="spec">The rules.</param>
/// <param name="sizes">What the data fixed of them.</param>
/// <param name="firstSlot">Where the constraint's inputs begin among a row's.</param>
internal sealed class Rules(ConstraintSpec spec, GroupSizes sizes, int firstSlot) : IConstraint
{
    private readonly Quota[] quotas = sizes.Quotas(spec);
    private readonly IMatroid frame = ConstraintTypes.Frame(spec, firstSlot);
    private readonly Budget? budget = spec.Budget is null ? null : new(spec.Budget.Total);

    public int MostPicks => frame.MostPicks;

    /// <summary>Proportions are then of the new size.</summary>
    public IConstraint WithSize(int size)
    {
        var fewer = new Rules(spec with { Size = size }, sizes, firstSlot);
        return Array.Find(fewer.quotas, quota => quota.RequiredPicks > size) is { } crowded
            ? throw new InvalidInputException(
                $"The minimums of {Names.Quote(crowded.Column)} add up to {crowded.RequiredPicks} picks, "
                    + $"and the size is {size}."
            )
            : fewer;
    }

    public Feasibility Over(RowBlock rows)
    {
        var groups = new List<RuleTable.Group>();
        var memberships = new int[rows.Count * quotas.Length];
        foreach (var (column, quota) in quotas.Index())
        {
            var numbers = new Dictionary<ulong, int>();
            int Number(ulong label)
            {
                ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, label, out var isKnown);
                if (!isKnown)
                {
                    number = groups.Count;
                    groups.Add(new(column, label, quota.Least(label), quota.Most(label)));
                }

                return number;
            }

            // A minimum holds its places open whether or not this block has rows for them.
            Array.ForEach(quota.Required, label => Number(label));
            for (var row = 0; row < rows.Count; row++)
            {
                memberships[(row * quotas.Length) + column] = Number(rows.Sets(firstSlot + column)[row][0]);
            }
        }

        var costs =
            rows.Count == 0
                ? budget is null
                    ? null
                    : []
                : budget?.Costs(rows.Numbers(firstSlot + spec.CostSlot));
        return new RuleTable(quotas, [.. groups], memberships, costs, budget?.Total ?? 0, frame.Over(rows))
        {
            MostPicks = MostPicks,
            IsProportional = spec.Quotas.Any(quota => quota.Proportional),
        }.ToFeasibility();
    }
}
