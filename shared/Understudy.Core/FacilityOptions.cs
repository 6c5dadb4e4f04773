using Understudy.Rows;

namespace Understudy;

/// <summary>Options of facility location. Each means what the recipe key of its name does.</summary>
public sealed class FacilityOptions
{
    /// <summary>How much each item needs serving: people, sales. An item of weight 0 can still be picked.</summary>
    public IEnumerable<double>? Demand { get; init; }

    /// <summary>A radius in the metric's unit. The value is then the demand that lies within it of a pick.</summary>
    public double? Within
    {
        get;
        init =>
            field = value is null or (>= 0 and <= NumberColumn.Largest)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Within), value, "It must be from 0 to 1e15.");
    }

    /// <summary>A recipe's <c>"baseline": "mean"</c>, under which the mean of the items is a free pick.</summary>
    public bool MeanAsBaseline { get; init; }
}
