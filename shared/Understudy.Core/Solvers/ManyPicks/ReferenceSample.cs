using Understudy.Evaluating;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Reference rows for one stage. A row's chance follows its shortfall, so badly served rows are sure to be in, and rows
/// that equal a pick are out. Where the picks are many, that is every row.
/// </summary>
/// <param name="Shortfalls">Each row's share of what all still lack.</param>
/// <param name="Size">The rows to expect, or fewer where chances reach 1.</param>
internal sealed record ReferenceSample(float[] Shortfalls, double Size, double TotalShortfall)
{
    /// <summary>The share of the shortfall that the sample is expected to hold.</summary>
    public double Completeness =>
        TotalShortfall > 0 ? Enumerable.Range(0, Shortfalls.Length).Sum(row => Chance(row) * Shortfalls[row]) : 1;

    public static ReferenceSample Of(Assignment served, int rows, double size)
    {
        double[] shortfalls = [.. Enumerable.Range(0, rows).Select(served.Shortfall)];
        var total = shortfalls.Sum();
        return new(Array.ConvertAll(shortfalls, own => total > 0 ? (float)(own / total) : 0), size, total);
    }

    public double Chance(int row) => Math.Min(1, Size * Shortfalls[row]);

    public int[] Draw(SeededRandom random) =>
        [.. Enumerable.Range(0, Shortfalls.Length).Where(row => random.NextDouble() < Chance(row))];
}
