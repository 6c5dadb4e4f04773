namespace Understudy;

/// <summary>One row of the data, and the pick that stands for it.</summary>
public sealed class AssignedRow
{
    internal AssignedRow(string id, Pick pick, double measure)
    {
        Id = id;
        Pick = pick;
        Measure = measure;
    }

    /// <summary>The row's id. Under given distances or similarities, the number of the column, from 0.</summary>
    public string Id { get; }

    /// <summary>Its nearest pick, even if that lies outside a radius.</summary>
    public Pick Pick { get; }

    /// <summary>
    /// Their distance, never squared, or their similarity under the cosines, Tanimoto and a matrix of similarities.
    /// </summary>
    public double Measure { get; }
}
