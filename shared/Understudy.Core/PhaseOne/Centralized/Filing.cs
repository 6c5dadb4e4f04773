using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>Rows of one block whose last known gain puts them at one level.</summary>
internal sealed record FiledRows(int Level, RowBlock Block, int[] Rows);

/// <summary>
/// Filed rows as one value of a build. Stored, it holds the rows themselves, so that a task reads little more than it
/// scores; in memory it only points to them.
/// </summary>
internal sealed record Filing(FiledRows[] Groups) : IStorable<Filing>
{
    public static Filing Read(ByteReader reader) =>
        new(reader.List(() => Whole(reader.Value<int>(), RowBlock.Read(reader))));

    /// <summary>With copies of its rows, a block for each level, so that it holds on to no others.</summary>
    public Filing Detached() =>
        new([
            .. Groups
                .GroupBy(filed => filed.Level, filed => filed.Block.Take(filed.Rows))
                .Select(level => Whole(level.Key, RowBlock.Concat([.. level]))),
        ]);

    public void Write(ByteWriter writer) => writer.List(Groups, filed =>
        {
            writer.Value(filed.Level);
            (filed.Rows.SequenceEqual(filed.Block.AllRows()) ? filed.Block : filed.Block.Take(filed.Rows)).Write(
                writer
            );
        });

    private static FiledRows Whole(int level, RowBlock block) => new(level, block, block.AllRows());
}
