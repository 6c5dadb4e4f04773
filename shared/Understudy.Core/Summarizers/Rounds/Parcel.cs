using Understudy.Binary;

namespace Understudy.Summarizers.Rounds;

/// <summary>Rows of one shard whose last known gain puts them at one level.</summary>
internal sealed record Pile(int Shard, int Level, int[] Rows)
{
    /// <summary>Files rows by their levels. Those below <paramref name="bottom"/> are dropped.</summary>
    public static IEnumerable<Pile> Of(int shard, IEnumerable<(int Row, int Level)> rows, int bottom = int.MinValue) =>
        rows.Where(filed => filed.Level >= bottom)
            .GroupBy(filed => filed.Level, filed => filed.Row)
            .Select(level => new Pile(shard, level.Key, [.. level]));
}

/// <summary>
/// The piles that one task filed. Only later tasks read it; the fold makes do with its <see cref="Tickets"/>.
/// </summary>
internal sealed record Parcel(Pile[] Piles) : IStorable<Parcel>
{
    public static Parcel Read(ByteReader reader) =>
        new(reader.List(() => new Pile(reader.Value<int>(), reader.Value<int>(), reader.Array<int>())));

    public Ticket[] Tickets(int round, int task) =>
        [
            .. Piles
                .GroupBy(pile => pile.Level)
                .Select(level => new Ticket(
                    round,
                    task,
                    level.Key,
                    level.Min(pile => pile.Shard),
                    level.Max(pile => pile.Shard),
                    level.Sum(pile => (long)pile.Rows.Length)
                )),
        ];

    public void Write(ByteWriter writer) => writer.List(Piles, pile =>
        {
            writer.Value(pile.Shard);
            writer.Value(pile.Level);
            writer.Array<int>(pile.Rows);
        });
}

/// <summary>Where rows of a level lie: in the parcel of a round's task, for a span of shards.</summary>
internal readonly record struct Ticket(int Round, int Task, int Level, int FirstShard, long LastShard, long Rows)
{
    public string Parcel => ParcelName(Round, Task);

    public static string ParcelName(int round, int task) => $"r{round}/p{task}";
}
