using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Summaries;

/// <summary>Everything that a summary stores.</summary>
/// <param name="Problem">The recipe and f.</param>
/// <param name="Rows">Those that can be picked, then those that only bounds need.</param>
/// <param name="Pickable">How many can be picked.</param>
/// <param name="Coreset">The paper's summary among them; the others were added by rehearsal.</param>
/// <param name="StoredBounds">None unless f is monotone.</param>
internal sealed record SummaryContents(
    Problem Problem,
    RowBlock Rows,
    int Pickable,
    Coreset Coreset,
    StoredBound[] StoredBounds
) : IStorable<SummaryContents>
{
    public long DataRows { get; init; } = Problem.Rows;

    /// <summary>
    /// Multiplies the values reported, when a stream ran on beyond the rows that its reference was scaled to.
    /// </summary>
    public double ValueScale { get; init; } = 1;

    /// <summary>False if a stream's rank outgrew the k that it was started with, or it drew as published.</summary>
    public bool IsProven { get; init; } = true;

    public string Version { get; init; } = "";

    /// <summary>Deletions that have been applied for good.</summary>
    public int Erased { get; init; }

    /// <summary>
    /// Seeded hashes of erased ids, so that erasing one again, or excluding it, is not counted twice.
    /// </summary>
    public ulong[] Fingerprints { get; init; } = [];

    /// <summary>Null without polishing.</summary>
    public Incumbent? Incumbent { get; init; }

    /// <summary>f over rows that tell the cost, if the reference is a sample.</summary>
    public ObjectiveFit? Holdout { get; init; }

    /// <summary>Null if there is none, or if it is stored apart.</summary>
    public Reserve? Reserve { get; init; }

    /// <summary>How many rows of the data could not be picked from it when it was made.</summary>
    public long RowsElsewhere { get; init; } = Problem.Rows - Pickable;

    public static SummaryContents Read(ByteReader reader) => Read(reader, null);

    public static SummaryContents Read(ByteReader reader, Model? own)
    {
        // Format 1 has the same first parts, one after the other without tags.
        var sections = Sections.TryRead(reader);
        T Part<T>(string tag, Func<ByteReader, T> read) =>
            sections is null ? read(reader) : sections.Required(tag, read);

        var problem = Part("PROBLEM", part => Problem.Read(part, own));
        var rows = Part("ROWS", RowBlock.Read);
        problem.Require(rows);
        var contents = Part("CORESET", part => ReadCoreset(part, problem, rows));
        contents = contents with
        {
            StoredBounds = Part("BOUNDS", part => part.List(() => StoredBound.Read(part, rows.Count))),
        };
        contents = Part("COUNTS", contents.WithCounts);
        contents = sections is null ? contents.AsInFormatOne() : contents.WithAdditions(sections);

        var constraint = (own?.Constraint ?? Model.ConstraintOf(problem.Recipe, problem.Groups)).Over(rows);
        ByteReader.Require(
            contents.Coreset.Solutions.All(solution => constraint.Fill(solution).Length == solution.Length),
            "a solution breaks the constraint"
        );
        return contents;
    }

    public ulong Fingerprint(ulong key) => Hashing.Order(Problem.Parameters.Seed, Ranking.Sample + 1, key) >> 16;

    /// <summary>The rows that can be picked, and then the reserve's if it holds one.</summary>
    public RowBlock RowsAtHand() => RowBlock.Concat(Rows.Where(row => row < Pickable), Reserve?.Rows ?? RowBlock.Empty);

    public void Write(ByteWriter writer) =>
        Sections.Write(
            writer,
            ("PROBLEM", Problem.Write),
            ("ROWS", Rows.Write),
            ("CORESET", WriteCoreset),
            ("BOUNDS", part =>
                part.List(Array.FindAll(StoredBounds, bound => bound.Multipliers.Length == 0), bound =>
                    bound.Write(part)
                )
            ),
            ("COUNTS", WriteCounts),
            (
                "prices",
                Array.Find(StoredBounds, bound => bound.Multipliers.Length > 0) is { } priced
                    ? priced.WriteLagrangian
                    : null
            ),
            ("standing", Incumbent is null ? null : Incumbent.Write),
            ("holdout", Holdout is null ? null : WriteHoldout),
            ("elsewhere", part => part.Value(RowsElsewhere)),
            ("reserve", Reserve is null ? null : Reserve.Write)
        );

    private static SummaryContents ReadCoreset(ByteReader reader, Problem problem, RowBlock rows)
    {
        var pickable = reader.Value<int>();
        ByteReader.Require(
            pickable >= 0 && pickable <= rows.Count && rows.Numbering().Count == rows.Count,
            "its rows are miscounted"
        );
        return new(problem, rows, pickable, Coreset.Read(reader, pickable), []);
    }

    private SummaryContents AsInFormatOne() =>
        this with
        {
            Problem = DataRows == Problem.Rows ? Problem : Problem.Outgrown(),
            IsProven = IsProven && StreamSummarizers.IsProvenInFormatOne(Problem.Parameters.Algorithm),
            RowsElsewhere = DataRows - Pickable,
        };

    private SummaryContents WithAdditions(Sections sections)
    {
        var terms = Problem.Recipe.Objective?.Leaves().Count() ?? 1;
        var read = this with
        {
            StoredBounds = sections.Optional(
                "prices",
                part => [.. StoredBounds, StoredBound.ReadLagrangian(part, terms)],
                StoredBounds
            ),
            Incumbent = sections.Optional<Incumbent?>("standing", part => Incumbent.Read(part, Pickable), null),
            Holdout = sections.Optional<ObjectiveFit?>("holdout", ReadHoldout, null),
            RowsElsewhere = sections.Optional("elsewhere", part => part.Value<long>(), DataRows - Pickable),
            Reserve = sections.Optional<Reserve?>("reserve", part => Reserve.Read(part).Suiting(this), null),
        };
        sections.RefuseUnknown();
        return read;
    }

    private ObjectiveFit ReadHoldout(ByteReader reader)
    {
        var holdout = ObjectiveFit.Read(reader).WithSampling(reader) with { Leaves = Problem.Fit.Leaves };
        ByteReader.Require(!Problem.Model.IsOwn, "it has a holdout without an objective");
        Problem.Require(holdout, Rows);
        return holdout;
    }

    private void WriteHoldout(ByteWriter writer)
    {
        (Holdout! with { Leaves = [] }).Write(writer);
        Holdout.WriteSampling(writer);
    }

    private void WriteCoreset(ByteWriter writer)
    {
        writer.Value(Pickable);
        Coreset.Write(writer);
    }

    private SummaryContents WithCounts(ByteReader reader)
    {
        var read = this with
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
        return read;
    }

    private void WriteCounts(ByteWriter writer)
    {
        writer.Value(DataRows);
        writer.Value(ValueScale);
        writer.Flag(IsProven);
        writer.Text(Version);
        writer.Value(Erased);
        writer.Array<ulong>(Fingerprints);
    }
}
