using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>What one look at the rows tells, mergeable across shards: enough to fix f and k.</summary>
/// <param name="Rows">How many there are.</param>
/// <param name="Sample">A uniform sample, in hash order.</param>
/// <param name="Moments">For each leaf of the objective that is standardized.</param>
/// <param name="Basis">A basis of the matroid.</param>
/// <param name="Nesting">Has found the quotas to nest.</param>
internal sealed record Survey(long Rows, RowBlock Sample, Moments[] Moments, RowBlock Basis, NestingCheck Nesting)
    : IStorable<Survey>
{
    public const int SmallestSample = 4096;

    public static Survey Read(ByteReader reader) =>
        new(
            reader.Value<long>(),
            RowBlock.Read(reader),
            reader.List(() => Understudy.Objectives.Moments.Read(reader)),
            RowBlock.Read(reader),
            NestingCheck.Read(reader)
        );

    public void Write(ByteWriter writer)
    {
        writer.Value(Rows);
        Sample.Write(writer);
        writer.List(Moments, moments => moments.Write(writer));
        Basis.Write(writer);
        Nesting.Write(writer);
    }
}
