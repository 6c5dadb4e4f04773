using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Zhang, Tatti and Gionis 2022: rows wait in a buffer of d/ε, and leave it for the swapping algorithm with a chance in
/// proportion to 1/gain, so that each row of the buffer puts the same expected weight at stake. Unlike theirs, the
/// buffer first gives up the rows that would fail the swap test.
/// </summary>
internal sealed class ExchangeSummarizer(Parameters parameters) : IStreamSummarizer
{
    private readonly SwapSet solution = NewSolution();
    private readonly ExchangeBuffer buffer = new(parameters.Cap);
    private readonly SeededRandom random = new(parameters.Seed, "exchange");

    public ExchangeSummarizer(Parameters parameters, ByteReader reader)
        : this(parameters)
    {
        random = new(reader.Value<ulong>());
        solution.Read(reader);
        buffer.Rows = reader.Array<int>();
        IsProven = StreamSummarizers.ReadIsProven(reader);
    }

    public Coreset Coreset => new([solution.Rows], [solution.Weights], buffer.Rows, []);

    public bool IsProven { get; } = true;

    /// <summary>Phase II: what is left of the solution takes in what is left of the buffer.</summary>
    public static int[] Replay(Coreset coreset, Instance survivors)
    {
        var repaired = NewSolution()
            .With(survivors.Weighted(coreset, 0))
            .Attach(survivors.Objective, survivors.Matroid);
        foreach (var row in coreset.SetAside.Where(survivors.Holds))
        {
            survivors.Cancellation.ThrowIfCancellationRequested();
            repaired.TryTake(row, repaired.Gains.Of(row), out _);
        }

        return repaired.Rows;
    }

    public void Feed(Oracle objective, Matroid matroid, int first, int end)
    {
        solution.Attach(objective, matroid);
        buffer.Update(solution);
        foreach (
            var row in GainWindow.Ahead(objective, StreamSummarizers.Pickable(matroid, first, end), () =>
                [solution.Gains]
            )
        )
        {
            buffer.Add(row, solution);
            if (buffer.IsFull && buffer.Draw(random) is var (drawn, gain) && solution.TryTake(drawn, gain, out _))
            {
                buffer.Update(solution);
            }
        }
    }

    public void Renumber(Func<int, int> number)
    {
        solution.Renumber(number);
        buffer.Rows = [.. buffer.Rows.Select(number).Where(row => row >= 0)];
    }

    public void Write(ByteWriter writer)
    {
        writer.Value(random.State);
        solution.Write(writer);
        writer.Array<int>(buffer.Rows);
        writer.Flag(IsProven);
    }

    private static SwapSet NewSolution() => new(2, tieSwaps: true);
}
