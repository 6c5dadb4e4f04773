namespace Understudy;

/// <summary>A minimum that an answer could not keep.</summary>
public sealed class UnmetMinimum
{
    internal UnmetMinimum(string column, string? group, int minimum, int picked)
    {
        Column = column;
        Group = group;
        Minimum = minimum;
        Picked = picked;
    }

    /// <summary>The column of the quota.</summary>
    public string Column { get; }

    /// <summary>The group; null if the recipe does not name it and every row that did has been erased.</summary>
    public string? Group { get; }

    /// <summary>The fewest picks that it should have.</summary>
    public int Minimum { get; }

    /// <summary>How many it has.</summary>
    public int Picked { get; }
}
