using Understudy.Recipes;

namespace Understudy.Constraints;

/// <summary>The constraint that a recipe names.</summary>
internal static class ConstraintTypes
{
    /// <param name="spec">The constraint.</param>
    /// <param name="firstSlot">Where the constraint's inputs begin among a row's.</param>
    /// <param name="sizes">What the data fixed of it.</param>
    public static IConstraint Create(ConstraintSpec spec, int firstSlot, GroupSizes? sizes = null)
    {
        sizes ??= GroupSizes.None;
        return spec.HasMinimums || spec.Budget is not null || sizes.Cross ? new Rules(spec, sizes, firstSlot)
            : spec.Quotas.Count > 0 ? new QuotaMatroid(sizes.Quotas(spec), firstSlot, spec.MostPicks)
            : Frame(spec, firstSlot);
    }

    /// <summary>The constraint without its quotas and budget.</summary>
    public static IMatroid Frame(ConstraintSpec spec, int firstSlot) =>
        spec switch
        {
            { Slots: { } slots } => new SlotMatroid(slots.Each, firstSlot, spec.MostPicks),
            { Forest: not null } => new ForestMatroid(firstSlot, spec.MostPicks),
            _ => new SizeMatroid(spec.MostPicks),
        };
}
