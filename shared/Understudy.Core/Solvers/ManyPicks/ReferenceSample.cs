using Understudy.Evaluating;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Reference rows for one stage. A row's chance follows its shortfall, so badly served rows are sure to be in, and rows
/// that equal a pick are out. Where the picks are many, that is every row.
/// </summary>
/// <param name="Shortfalls">Each row's, as a share of the <paramref name="TotalShortfall"/>.</param>
/// <param name="Size">The rows to expect, or fewer where chances reach 1.</param>
/// <param name="TotalShortfall">In which no row counts for more than one pick's share.</param>
/// <param name="Picks">How many there will be in the end.</param>
internal sealed record ReferenceSample(float[] Shortfalls, double Size, double TotalShortfall, int Picks)
{
    /// <summary>A sample that holds this share of the shortfall serves for all the picks that are left…</summary>
    private const double MostOfTheShortfall = 0.8;

    /// <summary>…unless it holds less than this share of the rows: a few far ones can have nearly all of it.</summary>
    private const double ManyOfTheRows = 0.25;

    public bool IsNearlyComplete
    {
        get
        {
            var (lacking, chances, held) = (0, 0.0, 0.0);
            for (var row = 0; row < Shortfalls.Length; row++)
            {
                lacking += Shortfalls[row] > 0 ? 1 : 0;
                chances += Chance(row);
                held += Chance(row) * Math.Min(Shortfalls[row], 1.0 / Picks);
            }

            return lacking == 0 || (held >= MostOfTheShortfall && chances >= ManyOfTheRows * lacking);
        }
    }

    public static ReferenceSample Of(Assignment served, double size, int picks)
    {
        double[] shortfalls = [.. Enumerable.Range(0, served.Places.Length).Select(served.Shortfall)];
        var total = CappedTotal(shortfalls, picks);
        return new(
            Array.ConvertAll(shortfalls, own => total > 0 ? (float)Math.Min(own / total, 1e30) : 0),
            size,
            total,
            picks
        );
    }

    public double Chance(int row) => Math.Min(1, Size * Shortfalls[row]);

    /// <summary>Whether a row lacks so much that it is worth a pick for its own sake.</summary>
    public bool IsOutlier(int row) => Shortfalls[row] * (double)Picks > 1;

    public int[] Draw(SeededRandom random) =>
        [.. Enumerable.Range(0, Shortfalls.Length).Where(row => random.NextDouble() < Chance(row))];

    /// <summary>Counted in full, one far row would leave the others no chance.</summary>
    private static double CappedTotal(double[] shortfalls, int picks)
    {
        var total = shortfalls.Sum();
        if (!Array.Exists(shortfalls, own => own * picks > total))
        {
            return total;
        }

        // The least total in which each row has its own shortfall, or a pick's share if that is less.
        double[] rising = [.. shortfalls.Where(own => own > 0).Order()];
        var light = Math.Max(1, rising.Length - picks + 1);
        var ofLight = rising[..light].Sum();
        double Total() => ofLight * picks / (picks - (rising.Length - light));
        while (light < rising.Length && rising[light] * picks <= Total())
        {
            ofLight += rising[light++];
        }

        return Total();
    }
}
