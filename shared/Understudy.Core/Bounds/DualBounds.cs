using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>What is proven of the best possible selection, with rounding allowed for. No picks bear on it.</summary>
/// <param name="MostValue">No allowed set is worth more.</param>
/// <param name="LeastCost">No allowed set costs less; null where that is not known.</param>
internal readonly record struct DualBounds(double? MostValue, double? LeastCost)
{
    /// <summary>The best of what each of the upper bounds proves.</summary>
    public static DualBounds Of(IEnumerable<UpperBound> upperBounds, Instance instance) =>
        upperBounds.Aggregate(default(DualBounds), (best, upperBound) => best.And(upperBound.For(instance)));

    public DualBounds And(DualBounds other) =>
        new(
            MostValue < other.MostValue ? MostValue : other.MostValue ?? MostValue,
            LeastCost > other.LeastCost ? LeastCost : other.LeastCost ?? LeastCost
        );
}
