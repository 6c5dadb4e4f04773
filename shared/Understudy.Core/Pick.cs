namespace Understudy;

/// <summary>One picked row.</summary>
public sealed class Pick
{
    internal Pick(string id, double gain, IReadOnlyDictionary<string, string> fields)
    {
        Id = id;
        Gain = gain;
        Fields = fields;
    }

    /// <summary>The row's id.</summary>
    public string Id { get; }

    /// <summary>What the row adds to the picks before it.</summary>
    public double Gain { get; }

    /// <summary>For facility location, the rows or the demand that this pick serves best; else null.</summary>
    public double? Represents { get; internal init; }

    /// <summary>The row's columns, in their order, without long vectors.</summary>
    public IReadOnlyDictionary<string, string> Fields { get; }
}
