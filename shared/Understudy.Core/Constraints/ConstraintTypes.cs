using Understudy.Recipes;

namespace Understudy.Constraints;

/// <summary>The constraint that a recipe names.</summary>
internal static class ConstraintTypes
{
    /// <param name="spec">The constraint.</param>
    /// <param name="firstSlot">Where the constraint's inputs begin among a row's.</param>
    public static IConstraint Create(ConstraintSpec spec, int firstSlot) =>
        spec switch
        {
            { Slots: { } slots } => new SlotMatroid(slots.Each, firstSlot, spec.MostPicks),
            { Forest: not null } => new ForestMatroid(firstSlot, spec.MostPicks),
            { Quotas.Count: > 0 } => new QuotaMatroid(spec.Quotas, firstSlot, spec.MostPicks),
            _ => new SizeMatroid(spec.MostPicks),
        };
}
