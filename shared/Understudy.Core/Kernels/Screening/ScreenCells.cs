using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>
/// The reference in cells, to tell which of them a row cannot serve. Write a reference row as r = mᵢ + e, with mᵢ its
/// cell's centre, and a packed row as s = αmⱼ + f, with mⱼ the centre nearest to it. Then
/// r·s = α e·mⱼ + mᵢ·s + e·f. The first term is tabled for each pair of cells, the second takes one product for a
/// cell, and only the third needs a bound: ‖e‖‖f‖, which is small where the data has clusters.
/// </summary>
internal sealed class ScreenCells
{
    /// <summary>So that a set of cells is one vector of bits.</summary>
    public const int Most = 256;

    private readonly int[] ends;
    private readonly ulong[] inPanels;
    private readonly double[][] stretched;

    /// <summary>α mᵢ·mⱼ.</summary>
    private readonly double[][] products;

    /// <summary>The greatest ‖e‖ of each cell.</summary>
    private readonly float[] radii = new float[Most];

    /// <summary>α‖mⱼ‖²/2: the nearest centre has the greatest mⱼ·s less this.</summary>
    private readonly float[] handicaps = new float[Most];

    /// <summary>The greatest ‖r‖.</summary>
    private readonly double longest;

    /// <param name="pointAt">The reference row at a place of the tour.</param>
    /// <param name="stretch">α: how much longer a row is packed than the same reference row.</param>
    public ScreenCells(Tour tour, Func<int, double[]> pointAt, double stretch)
    {
        ends = tour.CellEnds;
        Centres = new double[ends.Length][];
        inPanels = new ulong[PointPanels.Padded(ends[^1]) / Tiles.Panel * Vector256<ulong>.Count];
        for (var cell = 0; cell < ends.Length; cell++)
        {
            var places = Enumerable.Range(StartOf(cell), ends[cell] - StartOf(cell));
            var centre = Centres[cell] = MeanOf(places.Select(pointAt));
            var radius = Math.Sqrt(places.Max(place => Doubles.SquaredDistance(pointAt(place), centre)));
            radii[cell] = (float)radius;
            longest = Math.Max(longest, Math.Sqrt(Doubles.Dot(centre, centre)) + radius);
            foreach (var panel in places.Select(place => place / Tiles.Panel))
            {
                inPanels[(panel * Vector256<ulong>.Count) + (cell / 64)] |= 1UL << cell;
            }
        }

        stretched = Array.ConvertAll(Centres, centre => Array.ConvertAll(centre, number => stretch * number));
        products = Array.ConvertAll(stretched, own => Array.ConvertAll(Centres, other => Doubles.Dot(own, other)));
        for (var cell = 0; cell < Most; cell++)
        {
            handicaps[cell] = cell < ends.Length ? (float)(products[cell][cell] / 2) : float.PositiveInfinity;
        }
    }

    public double[][] Centres { get; }

    /// <summary>The αmⱼ.</summary>
    public IReadOnlyList<double[]> Stretched => stretched;

    /// <summary>The cells that have a row in a panel.</summary>
    public Vector256<ulong> InPanel(int panel) => Vector256.Create(inPanels, panel * Vector256<ulong>.Count);

    /// <summary>For each cell, the greatest α e·mⱼ − level among its rows.</summary>
    /// <param name="home">j.</param>
    /// <param name="dots">Bounds on α r·mⱼ, by place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Leads(int home, ReadOnlySpan<float> dots, double[] levels)
    {
        var leads = new float[Most];
        for (int cell = 0, place = 0; cell < ends.Length; cell++)
        {
            var lead = double.NegativeInfinity;
            for (var end = ends[cell]; place < end; place++)
            {
                lead = double.MaxNative(lead, dots[place] - levels[place]);
            }

            leads[cell] = (float)(lead - products[home][cell]);
        }

        return leads;
    }

    /// <summary>The cells in which a row may pass a level. Beyond the last cell the bits mean nothing.</summary>
    /// <param name="dots">Bounds on offset + mᵢ·s, for <see cref="Most"/> cells.</param>
    /// <param name="leads">The <see cref="Leads"/> of each j.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<ulong> Open(ReadOnlySpan<double> point, double offset, ReadOnlySpan<float> dots, float[][] leads)
    {
        var home = HomeOf(dots);
        var away = Math.Sqrt(Doubles.SquaredDistance(point, stretched[home]));
        var magnitude = (longest * (Math.Sqrt(Doubles.Dot(point, point)) + (2 * away))) + Math.Abs(offset);
        var rounding = Vector512.Create((float)(-2 * CoarseRows.DriftOf(point.Length) * magnitude));

        Span<ushort> bits = stackalloc ushort[Vector256<ushort>.Count];
        for (var part = 0; part < bits.Length; part++)
        {
            var first = part * Vector512<float>.Count;
            var known = Vector512.LoadUnsafe(in leads[home][first]) + Vector512.LoadUnsafe(in dots[first]);
            var most = known + (Vector512.LoadUnsafe(in radii[first]) * (float)away);
            bits[part] = (ushort)~Vector512.LessThan(most, rounding).ExtractMostSignificantBits();
        }

        return Vector256.Create<ushort>(bits).AsUInt64();
    }

    private static double[] MeanOf(IEnumerable<double[]> points)
    {
        double[]? sum = null;
        var count = 0;
        foreach (var point in points)
        {
            TensorPrimitives.Add(point, sum ??= new double[point.Length], sum);
            count++;
        }

        Doubles.Scale(sum, 1.0 / count);
        return sum!;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(ReadOnlySpan<float> dots)
    {
        var closest = Vector512.Create(float.NegativeInfinity);
        var cells = Vector512<int>.Zero;
        for (var first = 0; first < Most; first += Vector512<float>.Count)
        {
            var closeness = Vector512.LoadUnsafe(in dots[first]) - Vector512.LoadUnsafe(in handicaps[first]);
            cells = Vector512.ConditionalSelect(
                Vector512.GreaterThan(closeness, closest).AsInt32(),
                Vector512.CreateSequence(first, 1),
                cells
            );
            closest = Vector512.MaxNative(closeness, closest);
        }

        var half = Vector256.MaxNative(closest.GetLower(), closest.GetUpper());
        var quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        var most = float.MaxNative(float.MaxNative(quarter[0], quarter[1]), float.MaxNative(quarter[2], quarter[3]));
        var lanes = Vector512.Equals(closest, Vector512.Create(most)).ExtractMostSignificantBits();
        return lanes == 0 ? 0 : cells[BitOperations.TrailingZeroCount(lanes)];
    }

    private int StartOf(int cell) => cell == 0 ? 0 : ends[cell - 1];
}
