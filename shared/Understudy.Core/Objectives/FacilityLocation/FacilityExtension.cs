using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>
/// Facility location. A row gains ∫ P(no row of R is as similar as t) dt, up to its own similarity, at each reference
/// row. With the rows in order of falling similarity, that chance is a running product and the integral a running sum.
/// </summary>
internal sealed class FacilityExtension : MultilinearExtension
{
    private const long MostPairs = 1 << 23;

    /// <summary>
    /// For each reference row, the rows that serve it at all, best first, each with its lead over the next.
    /// </summary>
    private readonly (int[] Places, float[] Leads)[] rankings;

    private readonly double scale;

    private FacilityExtension(Func<int, float[]> similaritiesOf, double scale, int[] rows)
    {
        var similarities = Array.ConvertAll(rows, similaritiesOf.Invoke);
        this.scale = scale;
        rankings = new (int[], float[])[similarities[0].Length];
        Threads.For(rankings.Length, reference => rankings[reference] = Rank(similarities, reference));
    }

    /// <summary>Null if the similarities would take too much memory.</summary>
    public static FacilityExtension? Of(Func<int, float[]> similaritiesOf, double scale, int[] rows) =>
        rows.Length > 0 && (long)rows.Length * similaritiesOf(rows[0]).Length <= MostPairs
            ? new(similaritiesOf, scale, rows)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Gains(double[] chances)
    {
        var gains = new double[chances.Length];
        var areas = new double[chances.Length];
        foreach (var (places, leads) in rankings)
        {
            double noneSoFar = scale,
                integral = 0;
            for (var i = 0; i < places.Length; i++)
            {
                noneSoFar *= 1 - chances[places[i]];
                areas[i] = noneSoFar * leads[i];
            }

            for (var i = places.Length - 1; i >= 0; i--)
            {
                gains[places[i]] += integral += areas[i];
            }
        }

        return gains;
    }

    private static (int[] Places, float[] Leads) Rank(float[][] similarities, int reference)
    {
        int[] places = [.. Enumerable.Range(0, similarities.Length).Where(place => similarities[place][reference] > 0)];
        var leads = Array.ConvertAll(places, place => -similarities[place][reference]);
        Array.Sort(leads, places);
        for (var i = 0; i < leads.Length; i++)
        {
            leads[i] = (i + 1 < leads.Length ? leads[i + 1] : 0) - leads[i];
        }

        return (places, leads);
    }
}
