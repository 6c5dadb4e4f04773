using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>A few points that cut space into cells: every point belongs to the nearest of them.</summary>
internal sealed class Centres
{
    /// <summary>Centres only have to spread evenly, which two of Lloyd's steps on a small sample achieve.</summary>
    private const int Steps = 2;

    private const int SamplePerCentre = 16;
    private const int BatchPoints = 64 * Tiles.Height;

    private readonly float[] coordinates;
    private readonly PointPanels panels;
    private readonly int dimensions;

    private Centres(float[] coordinates, int dimensions)
    {
        this.coordinates = coordinates;
        this.dimensions = dimensions;
        Count = coordinates.Length / dimensions;
        panels = new(Padded, dimensions);
        for (var centre = 0; centre < Count; centre++)
        {
            panels.Set(centre, coordinates.AsSpan(centre * dimensions, dimensions));
        }
    }

    public delegate void Measured(int point, Span<float> squaredDistances);

    public int Count { get; }

    public int Padded => PointPanels.Padded(Count);

    /// <summary>They start as random members, so that dense places get as many cells as they need.</summary>
    public static Centres Of(IPointSet points, int[] members, int count)
    {
        var random = new SeededRandom(0, "centres");
        var sample = new int[count * SamplePerCentre];
        foreach (ref var member in sample.AsSpan())
        {
            member = members[random.Next(members.Length)];
        }

        var coordinates = new float[count * points.Dimensions];
        points.Read(sample.AsSpan(0, count), coordinates);
        var centres = new Centres(coordinates, points.Dimensions);
        for (var step = 0; step < Steps; step++)
        {
            centres = centres.MovedToMeans(points, sample);
        }

        return centres;
    }

    /// <summary>Hands over each point's <see cref="Padded"/> squared distances to the centres.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ReadOnlySpan<float> points, Measured take)
    {
        var found = GC.AllocateUninitializedArray<float>(Tiles.Height * Padded);
        var count = points.Length / dimensions;
        for (var first = 0; first < count; first += Tiles.Height)
        {
            ReadOnlySpan<int> tile = [0, 1, 2, 3, 4, 5];
            tile = tile[..Math.Min(Tiles.Height, count - first)];
            panels.Distances(points[(first * dimensions)..], tile, 0, Padded, found);
            for (var i = 0; i < tile.Length; i++)
            {
                take(first + i, found.AsSpan(i * Padded, Padded));
            }
        }
    }

    /// <summary>Each member's cell, and its squared distance to the centre.</summary>
    public Neighbour[] Nearest(IPointSet points, int[] members)
    {
        var nearest = new Neighbour[members.Length];
        Threads.ForRanges(members.Length, BatchPoints, (first, count) =>
        {
            using var batch = new Rented<float>(count * dimensions);
            points.Read(members.AsSpan(first, count), batch.Span);
            Measure(batch.Span, (point, distances) =>
            {
                var cell = NearestOf(distances);
                nearest[first + point] = new(cell, distances[cell]);
            });
        });
        return nearest;
    }

    public int NearestOf(ReadOnlySpan<float> squaredDistances) =>
        squaredDistances.IndexOf(TensorPrimitives.MinNumber(squaredDistances[..Count]));

    /// <summary>The distances between the centres, in rows of <see cref="Padded"/>.</summary>
    public float[] Spacings()
    {
        var spacings = new float[Count * Padded];
        Measure(coordinates, (centre, squares) => TensorPrimitives.Sqrt(squares, spacings.AsSpan(centre * Padded)));
        return spacings;
    }

    private Centres MovedToMeans(IPointSet points, int[] sample)
    {
        float[] means = [.. coordinates];
        var counts = new int[Count];
        var point = new float[dimensions];
        foreach (var (place, nearest) in Nearest(points, sample).Index())
        {
            var mean = means.AsSpan(nearest.Point * dimensions, dimensions);
            var share = 1f / ++counts[nearest.Point];
            points.Read(sample.AsSpan(place, 1), point);
            for (var i = 0; i < mean.Length; i++)
            {
                mean[i] += share * (point[i] - mean[i]);
            }
        }

        return new(means, dimensions);
    }
}
