using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>What is proven of the best possible selection.</summary>
/// <param name="MostValue">No allowed set is worth more.</param>
/// <param name="LeastCost">No allowed set costs less; null where that is not known.</param>
internal readonly record struct DualBounds(double? MostValue, double? LeastCost)
{
    /// <summary>The best of what each of the upper bounds proves.</summary>
    public static DualBounds Of(IEnumerable<UpperBound> upperBounds, Instance survivors, int rank)
    {
        DualBounds best = default;
        foreach (var upperBound in upperBounds)
        {
            var proven = upperBound.For(survivors, rank);
            best = new(
                best.MostValue < proven.MostValue ? best.MostValue : proven.MostValue,
                best.LeastCost > proven.LeastCost ? best.LeastCost : proven.LeastCost ?? best.LeastCost
            );
        }

        return best;
    }

    /// <summary>The share of the best possible that a value reaches, rounded down to four places.</summary>
    public double? AtLeast(double value) =>
        MostValue is not { } most ? null
        : most <= 0 ? 1
        : Math.Clamp(Math.Floor((1e4 * value / most) + 1e-6) / 1e4, 0, 1);

    /// <summary>
    /// A floor under <paramref name="cost"/>, which some allowed set has. Without multipliers it is 0.
    /// </summary>
    public double? FloorUnder(double? cost) => cost is null ? null : Math.Clamp(LeastCost ?? 0, 0, cost.Value);
}
