using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Bounds;

/// <summary>
/// Evidence for <see cref="Answer.AtLeast"/>. For a monotone f and any set Z, the optimum is at most f(Z) plus the
/// heaviest independent set of gains over Z. The summary's own rows are scored when asked; these numbers stand for the
/// rest.
/// </summary>
/// <param name="Rows">Z.</param>
/// <param name="Outside">Bounds on the gains of any independent set of rows outside the summary, falling.</param>
/// <param name="Whole">The heaviest independent set of gains among all rows.</param>
/// <param name="Slack">What erasures from Z and from the reference may have added to those since.</param>
internal sealed record StoredBound(int[] Rows, double[] Outside, double Whole, double Slack)
{
    /// <summary>
    /// If there are any, one for each term, they stand in for what Z gives each client, and Z is empty.
    /// </summary>
    public Multipliers[] Multipliers { get; init; } = [];

    /// <summary>For rows that are all at hand.</summary>
    public static StoredBound Over(int[] rows) => new(rows, [], double.MaxValue, 0);

    /// <param name="rows">Z.</param>
    /// <param name="pool">Holds a heaviest basis of all rows, weighted by their gains over Z.</param>
    /// <param name="isOutside">Which rows of the pool the summary will not hold.</param>
    /// <param name="floor">The greatest gain of a row that is not in the pool.</param>
    /// <param name="rank">The most rows in an allowed set.</param>
    public static StoredBound Of(int[] rows, WeightedRows pool, Func<int, bool> isOutside, double floor, int rank)
    {
        var outside = Array.ConvertAll(pool.Heaviest(rank, isOutside), gain => Math.Max(floor, gain));
        return new(rows, outside, pool.Heaviest(rank, _ => true).Sum(), Slack: 0);
    }

    public static StoredBound Read(ByteReader reader, int rows)
    {
        var read = new StoredBound(
            reader.Rows(rows),
            reader.Array<double>(),
            reader.Value<double>(),
            reader.Value<double>()
        );
        ByteReader.Require(
            read.Rows.Distinct().Count() == read.Rows.Length
                && Array.TrueForAll([read.Whole, read.Slack, .. read.Outside], bound =>
                    bound is >= 0 and <= double.MaxValue
                ),
            "a bound is broken"
        );
        return read;
    }

    public static StoredBound ReadLagrangian(ByteReader reader, int terms)
    {
        var read = Read(reader, rows: 0) with { Multipliers = reader.List(() => Objectives.Multipliers.Read(reader)) };
        ByteReader.Require(read.Multipliers.Length == terms, "its prices do not suit its objective");
        return read;
    }

    public void WriteLagrangian(ByteWriter writer)
    {
        Write(writer);
        writer.List(Multipliers, multipliers => multipliers.Write(writer));
    }

    public void Write(ByteWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>(Outside);
        writer.Value(Whole);
        writer.Value(Slack);
    }
}
