using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// Finds sampled rows that lie far from every other, as a mistyped row does. Such a row is no sign of more like it in
/// the same place, so it must not stand for any.
/// </summary>
internal static class Strays
{
    /// <summary>Only the rows farthest from the mean are looked at: each costs a pass over the sample.</summary>
    private const int MostSuspects = 24;

    /// <summary>In spreads. In many dimensions, any two ordinary rows lie √2 spreads apart.</summary>
    private const double Isolation = 2;

    public static int[] Of(Space space, NumberColumn sample)
    {
        var points = new Points(space, sample);
        int[] rows = [.. Enumerable.Range(0, sample.Count)];
        var centre = space.Centre(sample).Centre;
        var squares = Array.ConvertAll(rows, row => points.SquaredDistance(row, centre));
        int[] suspects = [.. rows.OrderByDescending(row => squares[row]).Take(Math.Min(MostSuspects, rows.Length / 8))];

        // The suspects are left out of the spread, or a far stray would hide a nearer one.
        var ordinary = new double[rows.Length];
        Array.Fill(ordinary, 1);
        Array.ForEach(suspects, row => ordinary[row] = 0);
        var gap = Isolation * space.Centre(sample, ordinary).Spread;

        bool IsAlone(int suspect)
        {
            // The thin tail of a skewed column has wide gaps too, but narrow beside its distance from the mean.
            var leastSquare = Math.Max(gap * gap, squares[suspect] / 4);
            var point = points[suspect];
            return Array.TrueForAll(rows, row => row == suspect || points.SquaredDistance(row, point) > leastSquare);
        }

        return Array.FindAll(suspects, IsAlone);
    }
}
