using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>
/// Answers a batch of queries cell by cell, so that they share each trip to memory. What a query finds does not depend
/// on the others.
/// </summary>
internal sealed class NeighbourSearch
{
    /// <summary>A stretch of a cell stays in the second-level cache while all its queries pass.</summary>
    private const int StretchBytes = 256 << 10;

    private const int LongestStretch = 512;
    private const int BatchBytes = 8 << 20;
    private const int LargestBatch = 4096;

    /// <summary>Few queries are still cut into so many batches, to keep the threads busy.</summary>
    private const int FewestBatches = 16;

    private readonly CellIndex index;
    private readonly List<Neighbour>[] found;
    private readonly List<int>[] askers;
    private readonly float[] distances = new float[Tiles.Height * LongestStretch];
    private NeighbourQuery[] queries = [];

    private NeighbourSearch(CellIndex index, int batch)
    {
        this.index = index;
        found = [.. Enumerable.Range(0, batch).Select(_ => new List<Neighbour>())];
        askers = [.. Enumerable.Range(0, index.Centres.Count).Select(_ => new List<int>())];
    }

    /// <summary>Makes something of the neighbours, in no order, of the queries from <paramref name="first"/>.</summary>
    public delegate T Digest<T>(int first, ReadOnlySpan<List<Neighbour>> found);

    /// <summary>Searches on all threads, and returns the digests in the order of the queries.</summary>
    public static T[] Run<T>(CellIndex index, NeighbourQuery[] queries, Digest<T> digest, Meter meter)
    {
        var largest = Math.Clamp(BatchBytes / sizeof(float) / index.Points.Dimensions, Tiles.Height, LargestBatch);
        var batch = Math.Clamp(queries.Length / FewestBatches, Tiles.Height, largest);
        var digests = new T[(queries.Length + batch - 1) / batch];
        var answered = 0;
        var idle = new ConcurrentStack<NeighbourSearch>();
        Threads.ForRanges(queries.Length, batch, (first, count) =>
        {
            var search = idle.TryPop(out var used) ? used : new(index, batch);
            search.Answer(queries[first..(first + count)], meter.Cancellation);
            digests[first / batch] = digest(first, search.found.AsSpan(0, count));
            idle.Push(search);
            meter.Report((double)Interlocked.Add(ref answered, count) / queries.Length);
        });
        return digests;
    }

    private void Answer(NeighbourQuery[] batch, CancellationToken cancellation)
    {
        queries = batch;
        using var points = new Rented<float>(batch.Length * index.Points.Dimensions);
        index.Points.Read(Array.ConvertAll(batch, query => query.Point), points.Span);
        Route(points.Span);
        for (var cell = 0; cell < askers.Length; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            Search(points.Span, cell);
        }

        for (var query = 0; query < batch.Length; query++)
        {
            KeepNearest(query);
        }
    }

    private void Route(ReadOnlySpan<float> points)
    {
        Array.ForEach(found, list => list.Clear());
        Array.ForEach(askers, list => list.Clear());
        var cells = new int[askers.Length];
        index.Centres.Measure(points, (query, toCentres) =>
        {
            foreach (var cell in cells.AsSpan(0, index.CellsFor(queries[query], toCentres, cells)))
            {
                askers[cell].Add(query);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(ReadOnlySpan<float> points, int cell)
    {
        var places = index.PlacesOf(cell);
        var fitting = (StretchBytes / sizeof(float) / index.Points.Dimensions) & -Tiles.Panel;
        var stretch = Math.Clamp(fitting, Tiles.Panel, LongestStretch);
        for (var first = places.Start.Value; first < places.End.Value && askers[cell].Count > 0; first += stretch)
        {
            var count = Math.Min(stretch, places.End.Value - first);
            var asking = Affording(askers[cell], first - places.Start.Value);
            for (var next = 0; next < asking.Length; next += Tiles.Height)
            {
                var tile = asking.Slice(next, Math.Min(Tiles.Height, asking.Length - next));
                index.Panels.Distances(points, tile, first, count, distances);
                for (var i = 0; i < tile.Length; i++)
                {
                    Collect(tile[i], first, distances.AsSpan(i * count, count));
                }
            }
        }
    }

    /// <summary>Equal points share a cell however many they are, so one cell can be more than a query allows.</summary>
    private Span<int> Affording(List<int> asking, int compared)
    {
        asking.RemoveAll(query => queries[query].MostCompared <= compared);
        return CollectionsMarshal.AsSpan(asking);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(int query, int firstPlace, ReadOnlySpan<float> squares)
    {
        var reach = new Vector<float>(queries[query].SquaredReach);
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(squares);
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            for (var lanes = LaneMasks.Bits(Vector.LessThan(vectors[vector], reach)); lanes != 0; lanes &= lanes - 1)
            {
                var at = (vector * Vector<float>.Count) + BitOperations.TrailingZeroCount(lanes);
                found[query].Add(new(index.Members[firstPlace + at], squares[at]));
            }
        }

        if (found[query].Count / 2 >= queries[query].MostFound)
        {
            KeepNearest(query);
        }
    }

    private void KeepNearest(int query)
    {
        var most = queries[query].MostFound;
        if (found[query].Count > most)
        {
            CollectionsMarshal.AsSpan(found[query]).Sort();
            CollectionsMarshal.SetCount(found[query], most);
            queries[query] = queries[query] with { SquaredReach = found[query][^1].SquaredDistance };
        }
    }
}
