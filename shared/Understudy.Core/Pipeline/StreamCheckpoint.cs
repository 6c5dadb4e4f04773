using Understudy.Constraints;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Summaries;

namespace Understudy.Pipeline;

/// <summary>All that a stream holds between two rows. Its size does not depend on how many have passed.</summary>
/// <param name="Problem">Fixed before the first row.</param>
/// <param name="Probes">Likewise.</param>
/// <param name="Held">The algorithm's rows.</param>
/// <param name="Algorithm">Its state, which numbers them.</param>
/// <param name="Shortlist">The pool to rehearse on.</param>
/// <param name="Nesting">Has found the quotas to nest.</param>
/// <param name="Rows">How many have passed.</param>
/// <param name="Repeats">Whether a row was seen to be replaced by a later one of its id.</param>
internal sealed record StreamCheckpoint(
    Problem Problem,
    Probes Probes,
    RowBlock Held,
    byte[] Algorithm,
    Shortlist Shortlist,
    NestingCheck Nesting,
    long Rows,
    bool Repeats
) : IStorable<StreamCheckpoint>
{
    private const int BatchRows = 16_384;
    private const long BatchBytes = 8 << 20;

    public static StreamCheckpoint Start(Problem problem, RowBlock sample, CancellationToken cancellation) =>
        new(
            problem,
            Probes.From(problem, sample.Where(row => row < Survey.SmallestSample), cancellation),
            RowBlock.Empty,
            Saved(StreamSummarizers.Create(problem.Parameters)),
            Shortlist.Empty,
            NestingCheck.None,
            0,
            false
        );

    public static StreamCheckpoint Read(ByteReader reader) =>
        new(
            Problem.Read(reader),
            Probes.Read(reader),
            RowBlock.Read(reader),
            reader.Array<byte>(),
            Shortlist.Read(reader),
            NestingCheck.Read(reader),
            reader.Value<long>(),
            reader.Flag()
        );

    /// <summary>
    /// Whether f is a sum over the reference alone, which more rows than were foreseen only multiply.
    /// </summary>
    public bool ScalesEvenly =>
        !Problem.Model.IsOwn
        && !Problem.Recipe.Objective!.Normalizes
        && Problem.Recipe.Objective.Leaves().All(leaf => leaf.Type.ScalesWithRows && leaf.SumsOverReference);

    public StreamCheckpoint Feed(IEnumerable<RowBlock> blocks, CancellationToken cancellation)
    {
        var now = this;
        var scan = new CandidateScan(Problem, Probes);
        var model = Problem.Model;
        var summarizer = StreamSummarizers.Read(Problem.Parameters, new(Algorithm));
        foreach (var arrived in Batches(blocks))
        {
            cancellation.ThrowIfCancellationRequested();
            var latest = arrived.Numbering();
            var batch = arrived.Where(row => latest[arrived.Keys[row]] == row);
            var held = now.Held;
            var pool = now.Shortlist;
            summarizer.Renumber(row => latest.ContainsKey(held.Keys[row]) ? -1 : row);
            var current = Array.FindAll(pool.Rows.AllRows(), row => !latest.ContainsKey(pool.Rows.Keys[row]));

            var block = RowBlock.Concat(held, Problem.Eligibility.Filter(batch));
            var staying = current.Length == pool.Rows.Count ? pool : pool.Take(current);
            var samples = pool.Samples.Without(latest.ContainsKey);
            var nesting = Nested(now.Nesting, batch);
            var matroid = model.Constraint.Over(block).AsMatroid("A one-pass algorithm", instead: "'centralized'");
            summarizer.Feed(model.Objective.Over(block), matroid, held.Count, block.Count);
            var kept = new CoresetRows(block, summarizer.Coreset).Compact(out var number);
            summarizer.Renumber(number);
            now = now with
            {
                Held = kept.Rows,
                Shortlist = scan.Add(staying with { Samples = samples }, [batch], cancellation),
                Nesting = nesting,
                Rows = now.Rows + batch.Count,
                Repeats = now.Repeats || batch.Count < arrived.Count || current.Length < pool.Rows.Count,
            };
        }

        return now with
        {
            Algorithm = Saved(summarizer),
        };
    }

    public SummaryContents Finish(CancellationToken cancellation)
    {
        var summarizer = StreamSummarizers.Read(Problem.Parameters, new(Algorithm));
        var kept = new CoresetRows(Held, summarizer.Coreset);
        var rank =
            Shortlist.Rows.Count == 0
                ? 0
                : Problem.Model.Constraint.Over(Shortlist.Rows).Fill(Shortlist.Rows.AllRows()).Length;
        if (rank == 0)
        {
            throw Surveyor.NothingToPick();
        }

        // A replaced row may have hidden others from the pool's bases, or stood in a probe: only the floor over ∅ is
        // still sure.
        var (mostPicks, probes) = Repeats ? (Math.Max(rank, Problem.Parameters.Rank), Probes.Alone) : (rank, Probes);
        // A checkpoint of format 1 has no samples of the rows before it.
        var pool = Shortlist.Samples.Rows == Rows ? Shortlist : Shortlist with { Samples = Samples.None };
        var problem = Rows == Problem.Rows && !Repeats ? Problem : Problem.Outgrown();
        var contents = Assembler.Assemble(problem.WithRank(mostPicks), kept, probes, pool, cancellation);
        return contents with
        {
            StoredBounds = Repeats
                ? Array.ConvertAll(contents.StoredBounds, bound => bound with { Whole = double.MaxValue })
                : contents.StoredBounds,
            DataRows = Rows,
            RowsElsewhere = Rows - contents.Pickable,
            ValueScale = ScalesEvenly ? (double)Rows / Problem.Rows : 1,
            IsProven = summarizer.IsProven && rank <= Problem.Parameters.Rank,
        };
    }

    public void Write(ByteWriter writer)
    {
        Problem.Write(writer);
        Probes.Write(writer);
        Held.Write(writer);
        writer.Array<byte>(Algorithm);
        Shortlist.Write(writer);
        Nesting.Write(writer);
        writer.Value(Rows);
        writer.Flag(Repeats);
    }

    private static byte[] Saved(IStreamSummarizer summarizer)
    {
        var writer = new ByteWriter();
        summarizer.Write(writer);
        return writer.Written.ToArray();
    }

    /// <summary>Joins small blocks, since each batch costs a copy of what is held.</summary>
    private static IEnumerable<RowBlock> Batches(IEnumerable<RowBlock> blocks)
    {
        var waiting = new List<RowBlock>();
        var rows = 0L;
        var bytes = 0L;
        foreach (var block in blocks)
        {
            waiting.Add(block);
            rows = rows + block.Count;
            bytes = bytes + block.Bytes;
            if (rows >= BatchRows || (rows > 0 && bytes >= BatchBytes))
            {
                yield return RowBlock.Concat(waiting);
                waiting = [];
                rows = 0;
                bytes = 0;
            }
        }

        if (rows > 0)
        {
            yield return RowBlock.Concat(waiting);
        }
    }

    private NestingCheck Nested(NestingCheck before, RowBlock batch) =>
        Problem.Model.IsOwn
            ? before
            : NestingCheck.Merge(
                Problem.Recipe.Constraint,
                [before, NestingCheck.Of(Problem.Recipe.Constraint, Problem.Recipe.Objective!.Inputs.Length, batch)]
            );
}
