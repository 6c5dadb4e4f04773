using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>Rows of one shard whose last known gain puts them at one level.</summary>
internal sealed record FiledRows(int Shard, int Level, int[] Rows)
{
    /// <summary>Files rows by their levels. Those below <paramref name="bottom"/> are dropped.</summary>
    public static IEnumerable<FiledRows> Of(
        int shard,
        IEnumerable<(int Row, int Level)> rows,
        int bottom = int.MinValue
    ) =>
        rows.Where(filed => filed.Level >= bottom)
            .GroupBy(filed => filed.Level, filed => filed.Row)
            .Select(level => new FiledRows(shard, level.Key, [.. level]));
}

/// <summary>
/// The groups that one task filed. Only later tasks read it; the fold makes do with its <see cref="Entries"/>.
/// </summary>
internal sealed record Filing(FiledRows[] Groups) : IStorable<Filing>
{
    public static Filing Read(ByteReader reader) =>
        new(reader.List(() => new FiledRows(reader.Value<int>(), reader.Value<int>(), reader.Array<int>())));

    public FilingEntry[] Entries(int round, int task) =>
        [
            .. Groups
                .GroupBy(filed => filed.Level)
                .Select(level => new FilingEntry(
                    round,
                    task,
                    level.Key,
                    level.Min(filed => filed.Shard),
                    level.Max(filed => filed.Shard),
                    level.Sum(filed => (long)filed.Rows.Length)
                )),
        ];

    public void Write(ByteWriter writer) => writer.List(Groups, filed =>
        {
            writer.Value(filed.Shard);
            writer.Value(filed.Level);
            writer.Array<int>(filed.Rows);
        });
}

/// <summary>Where rows of a level lie: in the filing of a round's task, for a span of shards.</summary>
internal readonly record struct FilingEntry(int Round, int Task, int Level, int FirstShard, long LastShard, long Rows)
{
    public string FilingName => NameOfFiling(Round, Task);

    public static string NameOfFiling(int round, int task) => $"r{round}/p{task}";
}
