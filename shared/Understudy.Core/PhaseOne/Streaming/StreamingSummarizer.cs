using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.PhaseOne;

/// <summary>
/// The paper's Algorithm 3: a swapping algorithm that takes only rows drawn at random from a full bucket of like gains.
/// Unlike the paper's, a bucket first gives up the rows that would fail the swap test: see <see cref="BucketRows"/>.
/// </summary>
internal sealed class StreamingSummarizer : IStreamSummarizer
{
    private readonly Parameters parameters;
    private readonly double takeChance; // p
    private readonly SwapSet solution; // A
    private readonly TopRows setAside; // V_d
    private readonly StreamBuckets buckets; // B_τ
    private readonly SeededRandom random;
    private double largest; // Δ
    private bool gainsAreStale;

    public StreamingSummarizer(Parameters parameters)
    {
        var swapping = Swapping.OfStreaming(parameters);
        this.parameters = parameters;
        takeChance = swapping.TakeChance;
        random = new(parameters.Seed, "streaming");
        solution = new(1 + swapping.Gamma, tieSwaps: false);
        setAside = new(parameters.Deletions);
        buckets = new(parameters);
    }

    public StreamingSummarizer(Parameters parameters, ByteReader reader)
        : this(parameters)
    {
        random = new(reader.Value<ulong>());
        largest = reader.Value<double>();
        gainsAreStale = reader.Flag();
        solution.Read(reader);
        setAside.Read(reader);
        buckets.Read(reader);
        IsProven = StreamSummarizers.ReadIsProven(reader);
    }

    public Coreset Coreset => new([solution.Rows], [solution.Weights], setAside.Rows, buckets.Describe());

    public bool IsProven { get; } = true;

    public void Feed(Oracle objective, Matroid matroid, int first, int end)
    {
        solution.Attach(objective, matroid);
        if (gainsAreStale)
        {
            buckets.Update(solution.Gains.State);
            DrawFromFullBuckets();
            gainsAreStale = false;
        }

        var alone = new GainWindow(objective.Start(), objective.Tile);
        foreach (
            var arrival in GainWindow.Ahead(objective, StreamSummarizers.Pickable(matroid, first, end), () =>
                [alone, solution.Gains]
            )
        )
        {
            if (setAside.PushAndPop(arrival, alone.Of(arrival)) is not var (row, value))
            {
                continue;
            }

            if (value > largest)
            {
                largest = value;
                buckets.RaiseFloor(
                    parameters.Epsilon / (1 + parameters.Epsilon) * largest / Math.Max(1, parameters.Rank)
                );
            }

            buckets.File(row, solution.Gains.Of(row));
            DrawFromFullBuckets();
        }
    }

    public void Renumber(Func<int, int> number)
    {
        gainsAreStale |= solution.Renumber(number);
        setAside.Renumber(number);
        buckets.Renumber(number);
    }

    public void Write(ByteWriter writer)
    {
        writer.Value(random.State);
        writer.Value(largest);
        writer.Flag(gainsAreStale);
        solution.Write(writer);
        setAside.Write(writer);
        buckets.Write(writer);
        writer.Flag(IsProven);
    }

    private void DrawFromFullBuckets()
    {
        while (buckets.DrawFromFull(solution, random) is var (drawn, weight))
        {
            if (random.NextDouble() < takeChance && solution.TryTake(drawn, weight, out _))
            {
                buckets.Update(solution.Gains.State);
            }
        }
    }
}
