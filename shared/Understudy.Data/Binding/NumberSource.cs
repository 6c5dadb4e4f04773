using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>The columns of one block that an input of numbers is read from.</summary>
/// <param name="Fills">For each of the columns, what stands in for a gap.</param>
/// <param name="Units">For each, what stands beside its numbers.</param>
internal sealed record NumberSource(
    RawBlock Block,
    Ragged<byte> Ids,
    int[] Columns,
    double?[] Fills,
    UnitText?[] Units,
    Gaps Gaps
)
{
    /// <summary>For each of the columns, the doubt that a gap brings.</summary>
    public required double[] Variances { get; init; }

    public double StandIn(int row, int place)
    {
        if (Fills[place] is null)
        {
            Gaps.Note(row, Columns[place]);
        }

        return Fills[place] ?? 0;
    }
}
