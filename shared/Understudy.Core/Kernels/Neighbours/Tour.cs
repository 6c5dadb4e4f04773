namespace Understudy.Kernels;

/// <summary>An order of points in which near ones follow each other: cell by cell, each next to the last.</summary>
/// <param name="Order">The points, by their numbers.</param>
/// <param name="CellEnds">Where each cell ends in that order. None is empty.</param>
internal sealed record Tour(int[] Order, int[] CellEnds)
{
    public static Tour Of(IPointSet points, int count, int cells)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        var centres = Centres.Of(points, order, cells);
        var stops = StopsOf(centres);
        var stopOfEach = Array.ConvertAll(centres.Nearest(points, order), nearest => stops[nearest.Point]);
        return new([.. order.OrderBy(point => stopOfEach[point])], [.. Ends(stopOfEach)]);
    }

    /// <summary>Each centre's place on a walk that always goes on to the nearest one that is left.</summary>
    private static int[] StopsOf(Centres centres)
    {
        var spacings = centres.Spacings();
        var stops = new int[centres.Count];
        List<int> left = [.. Enumerable.Range(1, centres.Count - 1)];
        for (var here = 0; left.Count > 0;)
        {
            var next = 0;
            var from = spacings.AsSpan(here * centres.Padded);
            for (var place = 1; place < left.Count; place++)
            {
                next = from[left[place]] < from[left[next]] ? place : next;
            }

            here = left[next];
            left.RemoveAt(next);
            stops[here] = centres.Count - 1 - left.Count;
        }

        return stops;
    }

    private static IEnumerable<int> Ends(int[] stopOfEach)
    {
        var end = 0;
        foreach (var cell in stopOfEach.CountBy(stop => stop).OrderBy(cell => cell.Key))
        {
            yield return end += cell.Value;
        }
    }
}
