namespace Understudy.Objectives;

/// <summary>
/// An objective in which each client counts only the pick that serves it best: facility location, and coverage.
/// </summary>
internal abstract class ServiceOracle : Oracle
{
    /// <summary>
    /// The links of <paramref name="rows"/> that matter to sets near <paramref name="picks"/>, which are among them.
    /// </summary>
    public abstract ServiceGraph Graph(int[] rows, int[] picks);

    /// <param name="levels">A similarity for each client of its graphs.</param>
    public abstract Multipliers MultipliersAt(float[] levels);

    /// <summary>How far each client's level can sensibly move; null if as far as its links reach.</summary>
    public virtual float[]? WidestSteps(int[] picks) => null;
}

/// <summary>
/// A row has a link to each client that it serves above the client's floor. Merit = offset + scale × Σ over clients of
/// the best link from a pick, or of the floor if there is none.
/// </summary>
/// <param name="Floors">May be padded beyond the <paramref name="Clients"/>, as all levels then are.</param>
internal abstract record ServiceGraph(int Clients, float[] Floors, double Scale, double Offset)
{
    /// <summary>The work of one pass over a row's links, in links.</summary>
    public abstract int Links(int row);

    /// <summary>Σ max(0, link − level), for levels that are not below the floors.</summary>
    public abstract double Excess(int row, float[] levels);

    /// <summary>Raises the levels to the row's links.</summary>
    public abstract void Raise(int row, float[] levels);

    /// <summary>Adds 1 to the count of each client that the row serves above its level.</summary>
    public abstract void CountAbove(int row, float[] levels, float[] counts);

    public long MeanLinks(int[] rows) => rows.Sum(row => (long)Links(row)) / Math.Max(1, rows.Length);
}
