using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>The one-pass algorithms, and what each algorithm adds to Phase II.</summary>
internal static class StreamSummarizers
{
    public static IStreamSummarizer Create(Parameters parameters) =>
        parameters.Algorithm switch
        {
            Algorithm.Streaming => new StreamingSummarizer(parameters),
            Algorithm.Cascade => new CascadeSummarizer(parameters),
            Algorithm.Exchange when parameters.Monotone => new ExchangeSummarizer(parameters),
            Algorithm.Exchange => throw new InvalidInputException(
                "The algorithm 'exchange' needs a monotone objective. Use 'streaming'."
            ),
            _ => throw new ArgumentOutOfRangeException(
                nameof(parameters),
                parameters.Algorithm,
                "This algorithm does not stream."
            ),
        };

    /// <summary>Resumes from what <see cref="IStreamSummarizer.Write"/> wrote.</summary>
    public static IStreamSummarizer Read(Parameters parameters, ByteReader reader) =>
        parameters.Algorithm switch
        {
            Algorithm.Streaming => new StreamingSummarizer(parameters, reader),
            Algorithm.Cascade => new CascadeSummarizer(parameters, reader),
            Algorithm.Exchange => new ExchangeSummarizer(parameters, reader),
            _ => throw new ArgumentOutOfRangeException(
                nameof(parameters),
                parameters.Algorithm,
                "This algorithm does not stream."
            ),
        };

    /// <summary>The last flag of a state. Format 1, whose draws were the published ones, ends before it.</summary>
    public static bool ReadIsProven(ByteReader reader) => !reader.AtEnd && reader.Flag();

    /// <summary>Whether the factor holds for a summary of format 1, whose draws were the published ones.</summary>
    public static bool IsProvenInFormatOne(Algorithm algorithm) =>
        algorithm is not (Algorithm.Streaming or Algorithm.Exchange);

    /// <summary>The independent sets that Phase II must compare with the solver's for the guarantee to hold.</summary>
    /// <param name="parameters">What Phase I ran with.</param>
    /// <param name="coreset">What it kept, deleted rows or not.</param>
    /// <param name="survivors">The rows that are left, of the same block.</param>
    public static IEnumerable<int[]> Fallbacks(Parameters parameters, Coreset coreset, Instance survivors) =>
        parameters.Algorithm switch
        {
            Algorithm.Exchange => [ExchangeSummarizer.Replay(coreset, survivors)],
            Algorithm.Cascade => [new CascadeSummarizer(parameters).Repair(coreset, survivors)],
            _ => coreset.Solutions.Select(rows => rows.Where(survivors.Holds).ToArray()),
        };

    /// <summary>A row that can never be picked must neither take room nor set a threshold.</summary>
    public static IEnumerable<int> Pickable(Matroid matroid, int first, int end) =>
        Enumerable.Range(first, end - first).Where(matroid.Start().CanAdd);

    /// <summary>What is left of one solution, with its weights; nothing if there is no such solution.</summary>
    public static IEnumerable<(int Row, double Weight)> Weighted(
        this Instance survivors,
        Coreset coreset,
        int solution
    ) =>
        solution < coreset.Weights.Length
            ? coreset.Solutions[solution].Zip(coreset.Weights[solution]).Where(member => survivors.Holds(member.First))
            : [];
}
