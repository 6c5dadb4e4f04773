namespace Understudy.Kernels;

/// <summary>A point and how far it is from another. The nearer comes first; of equals, the lower number.</summary>
internal readonly record struct Neighbour(int Point, float SquaredDistance) : IComparable<Neighbour>
{
    public int CompareTo(Neighbour other) =>
        SquaredDistance < other.SquaredDistance ? -1
        : SquaredDistance > other.SquaredDistance ? 1
        : Point - other.Point;
}

/// <summary>Asks for the members of a <see cref="CellIndex"/> that lie near a point.</summary>
/// <param name="SquaredReach">Only members below this squared distance count.</param>
/// <param name="MostFound">Of more than these, the nearest are kept.</param>
/// <param name="MostCompared">If the cells within reach hold more members, only the nearest cells are searched.</param>
internal readonly record struct NeighbourQuery(
    int Point,
    float SquaredReach,
    int MostFound = int.MaxValue,
    int MostCompared = int.MaxValue
);
