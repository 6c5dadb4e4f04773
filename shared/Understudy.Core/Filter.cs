using Understudy.Recipes;

namespace Understudy;

/// <summary>What one column of a row must hold for the row to be picked.</summary>
public sealed class Filter
{
    internal Filter(Condition condition) => Condition = condition;

    internal Condition Condition { get; }

    /// <summary>The whole cell is one of the values, whatever its case and spacing.</summary>
    public static Filter OneOf(string column, params IEnumerable<string> values)
    {
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(values);
        return new(
            new(
                column,
                [.. values.Select(value => value ?? throw new ArgumentException("A value is null.", nameof(values)))]
            )
        );
    }

    /// <summary>
    /// The cell is a number from <paramref name="min"/> to <paramref name="max"/>. A null end is open.
    /// </summary>
    public static Filter Between(string column, double? min, double? max)
    {
        ArgumentNullException.ThrowIfNull(column);
        return (min ?? double.MinValue) <= (max ?? double.MaxValue)
            ? new(new(column, null, min, max))
            : throw new ArgumentException("The range holds no number.", nameof(min));
    }
}
