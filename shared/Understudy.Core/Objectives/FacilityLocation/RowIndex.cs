using Understudy.Kernels;
using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>Some rows, ready to be searched for those near others.</summary>
internal sealed class RowIndex(Nearness nearness, int[] rows)
{
    private readonly CellIndex cells = new(nearness, nearness.IgnoresSign ? [.. rows, .. Mirrored(rows)] : rows);

    /// <summary>The place among the rows of one that was found.</summary>
    public int PlaceOf(Neighbour found) => found.Point < rows.Length ? found.Point : found.Point - rows.Length;

    public T[] Search<T>(NeighbourQuery[] queries, NeighbourSearch.Digest<T> digest, Meter meter) =>
        NeighbourSearch.Run(cells, queries, digest, meter);

    private static int[] Mirrored(int[] rows) => Array.ConvertAll(rows, Nearness.Mirrored);
}
