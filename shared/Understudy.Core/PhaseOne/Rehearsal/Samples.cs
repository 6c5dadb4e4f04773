using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>The samples that a pass over the data draws beside the pool. Those of two parts can be merged.</summary>
/// <param name="Judging">What polishing judges on: see <see cref="JudgingSample"/>.</param>
/// <param name="Holdout">
/// Drawn apart from the rows that choose the picks, so that it tells their cost without flattery.
/// </param>
/// <param name="Reserve">The first rows of a hash order, and the first of each group.</param>
/// <param name="Rows">How many they were drawn from.</param>
/// <param name="TotalSize">The demand of those.</param>
internal sealed record Samples(RowBlock Judging, RowBlock Holdout, RowBlock Reserve, long Rows, double TotalSize)
{
    public static Samples None { get; } = new(RowBlock.Empty, RowBlock.Empty, RowBlock.Empty, 0, 0);

    public static Samples Read(ByteReader reader) =>
        new(
            RowBlock.Read(reader),
            RowBlock.Read(reader),
            RowBlock.Read(reader),
            reader.Value<long>(),
            reader.Value<double>()
        );

    /// <summary>Without the rows that later ones have replaced.</summary>
    public Samples Without(Func<ulong, bool> isReplaced)
    {
        RowBlock Current(RowBlock rows) => rows.Where(row => !isReplaced(rows.Keys[row]));
        return this with { Judging = Current(Judging), Holdout = Current(Holdout), Reserve = Current(Reserve) };
    }

    public void Write(ByteWriter writer)
    {
        Judging.Write(writer);
        Holdout.Write(writer);
        Reserve.Write(writer);
        writer.Value(Rows);
        writer.Value(TotalSize);
    }
}
