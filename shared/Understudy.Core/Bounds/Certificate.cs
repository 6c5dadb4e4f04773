namespace Understudy.Bounds;

/// <summary>What bounds prove of some picks. A bound that the picks contradict proves nothing.</summary>
/// <param name="AtLeast">The share of the best possible value that they reach, rounded down to four places.</param>
/// <param name="CostFloor">Null without a cost, and 0 without a bound on it.</param>
/// <param name="IsOptimal">Whether the bound on their own measure meets them.</param>
/// <param name="Contradiction">How they contradict a bound, for a warning.</param>
internal readonly record struct Certificate(double? AtLeast, double? CostFloor, bool IsOptimal, string? Contradiction)
{
    /// <summary>Numbers within this share of each other count as equal.</summary>
    public const double Tolerance = 1e-6;

    /// <param name="value">Of the picks, by the evaluator, on the rows that the bounds are for.</param>
    /// <param name="cost">Likewise.</param>
    public static Certificate Of(DualBounds bounds, double value, double? cost)
    {
        if (value - bounds.MostValue > Tolerance * Math.Abs(value))
        {
            return Contradicted($"their value of {value:G9} is above the bound of {bounds.MostValue:G9}");
        }

        if (bounds.LeastCost - cost > Tolerance * cost)
        {
            return Contradicted($"their cost of {cost:G9} is below the floor of {bounds.LeastCost:G9}");
        }

        double? share = bounds.MostValue is { } most ? (value >= most ? 1 : Math.Max(0, value) / most) : null;
        double? floor = cost is { } own ? Math.Min(own, Math.Max(0, bounds.LeastCost ?? 0)) : null;
        return new(
            AtLeast: share is { } reached ? Math.Floor((1e4 * reached) + 1e-6) / 1e4 : null,
            floor,
            IsOptimal: cost is null ? share >= 1 - Tolerance : floor >= (1 - Tolerance) * cost,
            Contradiction: null
        );
    }

    /// <summary>
    /// The same where some demand has no route. The bounds count that at <paramref name="noRoute"/>, and the cost
    /// leaves it out, so the floor is for selections that leave as much unserved.
    /// </summary>
    /// <param name="unserved">Its share of all demand.</param>
    public static Certificate Of(DualBounds bounds, double value, double? cost, double unserved, double noRoute)
    {
        var floor = unserved < 1 ? (bounds.LeastCost - (unserved * noRoute)) / (1 - unserved) : null;
        var certificate = Of(bounds with { LeastCost = floor }, value, cost);

        // Below 0, the bound leaves open whether more could be served.
        return certificate with { IsOptimal = certificate.IsOptimal && (cost is null || floor >= 0) };
    }

    private static Certificate Contradicted(FormattableString how) =>
        new(null, null, false, FormattableString.Invariant(how));
}
