using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>Points sorted into cells, so that a search for neighbours can pass over the cells out of reach.</summary>
internal sealed class CellIndex
{
    /// <summary>Room for the rounding of distances, so that no cell within reach is passed over.</summary>
    private const float Slack = 1.001f;

    /// <summary>Halvings that find how many cells a query can afford, to within a cell or so.</summary>
    private const int Halvings = 16;

    private const int BatchPoints = 1024;

    private readonly int[] starts;

    /// <summary>Each cell's members, as floats to be added up by the vector.</summary>
    private readonly float[] sizes;

    private readonly float[] radii;
    private readonly float[] spacings;

    /// <param name="members">At least one. A <see cref="Neighbour"/> names them by their place in this list.</param>
    public CellIndex(IPointSet points, int[] members)
    {
        Points = points;

        // With √n cells, finding the nearest costs as much as searching one.
        Centres = Centres.Of(points, members, Math.Min((int)Math.Sqrt(members.Length), 1 + (members.Length / 128)));
        spacings = Centres.Spacings();
        sizes = new float[Centres.Padded];
        radii = new float[Centres.Padded];
        var homes = Centres.Nearest(points, members);
        var counts = new int[Centres.Count];
        foreach (var home in homes)
        {
            sizes[home.Point] = ++counts[home.Point];
            radii[home.Point] = Math.Max(radii[home.Point], MathF.Sqrt(home.SquaredDistance));
        }

        starts = new int[Centres.Count + 1];
        for (var cell = 0; cell < Centres.Count; cell++)
        {
            starts[cell + 1] = starts[cell] + PointPanels.Padded(counts[cell]);
        }

        Members = new int[starts[^1]];
        Array.Fill(Members, -1);
        var next = starts[..^1];
        for (var member = 0; member < members.Length; member++)
        {
            Members[next[homes[member].Point]++] = member;
        }

        Panels = new(Members.Length, points.Dimensions);
        Threads.ForRanges(Members.Length, BatchPoints, (first, count) => Fill(members, first, count));
    }

    public IPointSet Points { get; }

    public Centres Centres { get; }

    public PointPanels Panels { get; }

    /// <summary>The member at each place of the <see cref="Panels"/>, or −1.</summary>
    public int[] Members { get; }

    public Range PlacesOf(int cell) => starts[cell]..starts[cell + 1];

    /// <summary>Lists the cells that a query has to search, and returns how many there are.</summary>
    /// <param name="toCentres">The query's squared distances to the centres, which this spoils.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CellsFor(NeighbourQuery query, Span<float> toCentres, Span<int> cells)
    {
        var home = Centres.NearestOf(toCentres);
        var toHome = toCentres[home];
        var farthest = HideOutOfReach(toCentres, home, MathF.Sqrt(query.SquaredReach));
        if (query.MostCompared < Members.Length && MembersWithin(toCentres, farthest) > query.MostCompared)
        {
            farthest = Affordable(toCentres, toHome, farthest, query.MostCompared);
        }

        var count = 0;
        var limit = new Vector<float>(farthest);
        for (var first = 0; first < toCentres.Length; first += Vector<float>.Count)
        {
            var within = Vector.LessThanOrEqual(new Vector<float>(toCentres[first..]), limit);
            for (var lanes = LaneMasks.Bits(within); lanes != 0; lanes &= lanes - 1)
            {
                cells[count++] = first + BitOperations.TrailingZeroCount(lanes);
            }
        }

        return count;
    }

    /// <summary>
    /// A cell lies within its radius of its centre, and beyond the plane midway between that and any other centre.
    /// Either can put it out of reach; its distance then becomes NaN. Returns the greatest distance that is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float HideOutOfReach(Span<float> toCentres, int home, float reach)
    {
        var fromHome = spacings.AsSpan(home * Centres.Padded, Centres.Padded);
        var toHome = new Vector<float>(toCentres[home]);
        var farthest = Vector<float>.Zero;
        for (var first = 0; first < toCentres.Length; first += Vector<float>.Count)
        {
            var toCentre = new Vector<float>(toCentres[first..]);
            var radius = new Vector<float>(radii, first);
            var ball = radius + new Vector<float>(reach);
            var plane = toHome + (2 * reach * new Vector<float>(fromHome[first..])) + ((Slack - 1) * radius * radius);
            var hidden =
                Vector.GreaterThan(toCentre, Slack * ball * ball)
                | Vector.GreaterThan(toCentre, Slack * plane)
                | Vector.Equals(new Vector<float>(sizes, first), Vector<float>.Zero);
            Vector.ConditionalSelect(hidden, new Vector<float>(float.NaN), toCentre).CopyTo(toCentres[first..]);
            farthest = Vector.MaxNative(farthest, Vector.ConditionalSelect(hidden, Vector<float>.Zero, toCentre));
        }

        var greatest = 0f;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            greatest = float.MaxNative(greatest, farthest[lane]);
        }

        return greatest;
    }

    /// <summary>About the least distance within which the cells have <paramref name="most"/> members.</summary>
    private float Affordable(ReadOnlySpan<float> toCentres, float near, float far, int most)
    {
        // Halving the bits and not the value finds the right magnitude first, however far the farthest cell is.
        var low = BitConverter.SingleToInt32Bits(near);
        var high = BitConverter.SingleToInt32Bits(far);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = low + ((high - low) / 2);
            if (MembersWithin(toCentres, BitConverter.Int32BitsToSingle(middle)) < most)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return BitConverter.Int32BitsToSingle(high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float MembersWithin(ReadOnlySpan<float> toCentres, float farthest)
    {
        var members = Vector<float>.Zero;
        for (var first = 0; first < toCentres.Length; first += Vector<float>.Count)
        {
            var within = Vector.LessThanOrEqual(new Vector<float>(toCentres[first..]), new Vector<float>(farthest));
            members += Vector.ConditionalSelect(within, new Vector<float>(sizes, first), Vector<float>.Zero);
        }

        return Vector.Sum(members);
    }

    private void Fill(int[] members, int first, int count)
    {
        int[] places = [.. Enumerable.Range(first, count).Where(place => Members[place] >= 0)];
        using var batch = new Rented<float>(places.Length * Points.Dimensions);
        Points.Read(Array.ConvertAll(places, place => members[Members[place]]), batch.Span);
        for (var i = 0; i < places.Length; i++)
        {
            Panels.Set(places[i], batch.Span.Slice(i * Points.Dimensions, Points.Dimensions));
        }
    }
}
