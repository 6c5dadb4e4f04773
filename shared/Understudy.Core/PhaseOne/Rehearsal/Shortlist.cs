using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>The bounded pool of rows that a pass over the data found promising.</summary>
/// <param name="Rows">The pool.</param>
/// <param name="Gains">Their gains over each of the probes, or close bounds on those.</param>
/// <param name="Floors">For each probe, the most that a row gains which is not in the pool, or has 0 there.</param>
internal sealed record Shortlist(RowBlock Rows, double[][] Gains, double[] Floors) : IStorable<Shortlist>
{
    public static Shortlist Empty { get; } = new(RowBlock.Empty, [], []);

    public Samples Samples { get; init; } = Samples.None;

    public static Shortlist Read(ByteReader reader) =>
        Sections.TryRead(reader) is { } sections
            ? sections.Required("POOL", ReadPool) with
            {
                Samples = sections.Required("SAMPLES", Samples.Read),
            }
            : ReadPool(reader);

    /// <summary>Without their samples.</summary>
    public static Shortlist Concat(IReadOnlyList<Shortlist> parts) =>
        new(
            RowBlock.Concat([.. parts.Select(part => part.Rows)]),
            [.. parts[0].Gains.Select((_, probe) => parts.SelectMany(part => part.Gains[probe]).ToArray())],
            [.. parts[0].Floors.Select((_, probe) => parts.Max(part => part.Floors[probe]))]
        );

    public Shortlist Take(int[] rows) =>
        this with
        {
            Rows = Rows.Take(rows),
            Gains = Array.ConvertAll(Gains, gains => Array.ConvertAll(rows, row => gains[row])),
        };

    public void Write(ByteWriter writer) => Sections.Write(writer, ("POOL", WritePool), ("SAMPLES", Samples.Write));

    private static Shortlist ReadPool(ByteReader reader) =>
        new(RowBlock.Read(reader), reader.List(reader.Array<double>), reader.Array<double>());

    private void WritePool(ByteWriter writer)
    {
        Rows.Write(writer);
        writer.List(Gains, gains => writer.Array<double>(gains));
        writer.Array<double>(Floors);
    }
}
