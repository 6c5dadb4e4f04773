namespace Understudy.Objectives;

/// <summary>
/// Graph cut. Unless R holds it already, a row gains what it is worth alone, less each pair's penalty times the other's
/// chance.
/// </summary>
internal sealed class GraphCutExtension(GraphCutOracle oracle, int[] rows) : MultilinearExtension
{
    private const int MostRows = 4096;

    private readonly double[] alone = oracle.Start().Gains(rows);

    /// <summary>The penalties of each row that has had a chance.</summary>
    private readonly double[]?[] penalties = new double[rows.Length][];

    public static bool Fits(int[] rows) => rows.Length <= MostRows;

    public override double[] Gains(double[] chances)
    {
        double[] gains = [.. alone];
        foreach (var place in Enumerable.Range(0, rows.Length).Where(place => chances[place] > 0))
        {
            var paired = penalties[place] ??= Array.ConvertAll(rows, row =>
                row == rows[place] ? 0 : oracle.Penalty(row, rows[place])
            );
            Mix.AddWeighted(gains, -chances[place], paired);
        }

        return [.. gains.Select((gain, place) => (1 - chances[place]) * gain)];
    }
}
