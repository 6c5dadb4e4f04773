using Understudy.Binary;
using Understudy.Rows;
using Understudy.Summarizers;

namespace Understudy.Summaries;

/// <summary>Everything in a summary. Phase II needs nothing else.</summary>
/// <param name="Problem">The recipe and f.</param>
/// <param name="Rows">Those that can be picked, then those that only witnesses need.</param>
/// <param name="Pickable">How many can be picked.</param>
/// <param name="Coreset">The paper's summary among them; the others were added by rehearsal.</param>
/// <param name="Witnesses">None unless f is monotone.</param>
internal sealed record Contents(Problem Problem, RowBlock Rows, int Pickable, Coreset Coreset, Witness[] Witnesses)
    : IStorable<Contents>
{
    public long DataRows { get; init; } = Problem.Rows;

    /// <summary>
    /// Multiplies the values reported, when a stream ran on beyond the rows that its reference was scaled to.
    /// </summary>
    public double ValueScale { get; init; } = 1;

    /// <summary>False if a stream's rank outgrew the k that it was started with.</summary>
    public bool IsProven { get; init; } = true;

    public string Version { get; init; } = "";

    /// <summary>Deletions that have been applied for good.</summary>
    public int Erased { get; init; }

    /// <summary>
    /// Seeded hashes of erased ids, so that erasing one again, or excluding it, is not counted twice.
    /// </summary>
    public ulong[] Fingerprints { get; init; } = [];

    public static Contents Read(ByteReader reader) => Read(reader, null);

    public static Contents Read(ByteReader reader, Model? own)
    {
        var (problem, rows, pickable) = (Problem.Read(reader, own), RowBlock.Read(reader), reader.Value<int>());
        ByteReader.Require(
            pickable >= 0 && pickable <= rows.Count && rows.Numbering().Count == rows.Count,
            "its rows are miscounted"
        );
        problem.Require(rows);
        var read = new Contents(
            problem,
            rows,
            pickable,
            Coreset.Read(reader, pickable),
            reader.List(() => Witness.Read(reader, rows.Count))
        )
        {
            DataRows = reader.Value<long>(),
            ValueScale = reader.Value<double>(),
            IsProven = reader.Flag(),
            Version = reader.Text(),
            Erased = reader.Value<int>(),
            Fingerprints = reader.Array<ulong>(),
        };
        ByteReader.Require(
            read is { DataRows: >= 0, ValueScale: > 0 and < 1e18, Erased: >= 0 and < 1 << 30 },
            "its counts are out of range"
        );

        var matroid = (own?.Matroid ?? Model.MatroidOf(problem.Recipe)).Over(rows);
        ByteReader.Require(
            read.Coreset.Solutions.All(solution => matroid.Basis(solution).Length == solution.Length),
            "a solution breaks the constraint"
        );
        return read;
    }

    public ulong Fingerprint(ulong key) => Hashing.Order(Problem.Parameters.Seed, Ranking.Sample + 1, key) >> 16;

    public void Write(ByteWriter writer)
    {
        Problem.Write(writer);
        Rows.Write(writer);
        writer.Value(Pickable);
        Coreset.Write(writer);
        writer.List(Witnesses, witness => witness.Write(writer));
        writer.Value(DataRows);
        writer.Value(ValueScale);
        writer.Flag(IsProven);
        writer.Text(Version);
        writer.Value(Erased);
        writer.Array<ulong>(Fingerprints);
    }
}
