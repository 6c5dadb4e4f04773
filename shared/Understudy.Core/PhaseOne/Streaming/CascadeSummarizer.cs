using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Mirzasoleiman, Karbasi and Krause 2017: d + 1 swapping streams, each fed what the one before rejects or evicts.
/// Their solutions share no row, so d deletions leave one whole.
/// </summary>
internal sealed class CascadeSummarizer(Parameters parameters) : IStreamSummarizer
{
    private readonly Swapping swapping = Swapping.OfCascade(parameters);
    private readonly List<SwapSet> streams = [];
    private readonly SeededRandom random = new(parameters.Seed, "cascade");

    public CascadeSummarizer(Parameters parameters, ByteReader reader)
        : this(parameters)
    {
        random = new(reader.Value<ulong>());
        streams.AddRange(reader.List(() => NewStream().Read(reader)));
    }

    public Coreset Coreset =>
        new([.. streams.Select(stream => stream.Rows)], [.. streams.Select(stream => stream.Weights)], [], [])
        {
            Broken = streams.Exists(stream => stream.IsBroken) ? [.. streams.Select(stream => stream.IsBroken)] : [],
        };

    public bool IsProven => true;

    /// <summary>
    /// Phase II: the first whole stream has seen all rows but those that the streams before it hold, and now gets
    /// these.
    /// </summary>
    public int[] Repair(Coreset coreset, Instance survivors)
    {
        var broken = coreset
            .Solutions.TakeWhile((rows, i) => coreset.Broken.ElementAtOrDefault(i) || !rows.All(survivors.Holds))
            .Count();
        var whole = NewStream()
            .With(survivors.Weighted(coreset, broken))
            .Attach(survivors.Objective, survivors.Matroid);
        foreach (var row in coreset.Solutions.Take(broken).SelectMany(rows => rows).Where(survivors.Holds))
        {
            survivors.Cancellation.ThrowIfCancellationRequested();
            Offer(whole, row);
        }

        return whole.Rows;
    }

    public void Feed(Oracle objective, Matroid matroid, int first, int end)
    {
        streams.ForEach(stream => stream.Attach(objective, matroid));
        var alone = objective.Start();
        foreach (var arrival in GainWindow.Ahead(objective, StreamSummarizers.Pickable(matroid, first, end), Windows))
        {
            for (var (i, row) = (0, arrival); i <= parameters.Deletions && row != SwapSet.NoRow; i++)
            {
                // A stream opens with the first row that is worth anything to it.
                if (i == streams.Count)
                {
                    if (!(alone.Gain(row) > 0))
                    {
                        break;
                    }

                    streams.Add(NewStream().Attach(objective, matroid));
                }

                row = Offer(streams[i], row);
            }
        }

        GainWindow[] Windows() => [.. streams.Select(stream => stream.Gains)];
    }

    public void Renumber(Func<int, int> number) => streams.ForEach(stream => stream.Renumber(number));

    public void Write(ByteWriter writer)
    {
        writer.Value(random.State);
        writer.List(streams, stream => stream.Write(writer));
    }

    private SwapSet NewStream() => new(1 + swapping.Gamma, tieSwaps: true);

    /// <summary>Returns the row that the stream passes on, if any.</summary>
    private int Offer(SwapSet stream, int row) =>
        (parameters.Monotone || random.NextDouble() < swapping.TakeChance)
        && stream.TryTake(row, stream.Gains.Of(row), out var evicted)
            ? evicted
            : row;
}
