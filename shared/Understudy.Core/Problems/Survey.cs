using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>What one look at the rows tells, mergeable across shards: enough to fix f and k.</summary>
/// <param name="Rows">How many there are.</param>
/// <param name="Sample">In the <see cref="Sampler"/>'s order.</param>
/// <param name="Moments">For each leaf of the objective, and under demand those of the rows' sizes.</param>
/// <param name="Basis">A basis of the constraint, or of as much of it as needs no census.</param>
/// <param name="Census">What quotas and a budget need to know.</param>
internal sealed record Survey(long Rows, RowBlock Sample, Moments[] Moments, RowBlock Basis, Census Census)
    : IStorable<Survey>
{
    public const int SmallestSample = 4096;

    /// <summary>
    /// Rows that the sample would miss. For a normalized mix, each score's least row and its best allowed set; for
    /// distances under a filter, some rows that pass it.
    /// </summary>
    public RowBlock Extremes { get; init; } = RowBlock.Empty;

    public static Survey Read(ByteReader reader) =>
        new(
            reader.Value<long>(),
            RowBlock.Read(reader),
            reader.List(() => Understudy.Objectives.Moments.Read(reader)),
            RowBlock.Read(reader),
            Census.Read(reader)
        )
        {
            Extremes = reader.AtEnd ? RowBlock.Empty : RowBlock.Read(reader),
        };

    public void Write(ByteWriter writer)
    {
        writer.Value(Rows);
        Sample.Write(writer);
        writer.List(Moments, moments => moments.Write(writer));
        Basis.Write(writer);
        Census.Write(writer);
        Extremes.Write(writer);
    }
}
