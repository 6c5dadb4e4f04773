using Understudy.Primitives;
using Understudy.Summaries;

namespace Understudy;

/// <summary>
/// How a <see cref="SelectionProblem"/> is summarized. Each option means what the recipe key of its name does.
/// </summary>
public sealed record SummaryOptions
{
    /// <summary>How many deletions the summary must survive, from 0 to 100,000; 50 unless set.</summary>
    public int Deletions
    {
        get;
        init =>
            field = value is >= 0 and <= Limits.Deletions
                ? value
                : throw Outside(value, $"from 0 to {Limits.Deletions}", nameof(Deletions));
    } = new Recipe().Deletions;

    /// <summary>How Phase I makes the summary; <see cref="Algorithm.Centralized"/> unless set.</summary>
    public Algorithm Algorithm
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw Outside(value, "a known algorithm", nameof(Algorithm));
    }

    /// <summary>
    /// From 0.001 to below 1. A smaller ε gives a better guarantee and a larger summary. Unless set, 0.5, or 0.3 if not
    /// monotone.
    /// </summary>
    public double? Epsilon
    {
        get;
        init =>
            field = value is null or (>= Limits.SmallestEpsilon and < 1)
                ? value
                : throw Outside(value, "from 0.001 to below 1", nameof(Epsilon));
    }

    /// <summary>Whether to add the items that replace likely picks; true unless set.</summary>
    public bool Rehearse { get; init; } = true;

    /// <summary>
    /// The solver of Phase II. Unless set, greedy; if not monotone, the better of greedy and twin greedy.
    /// </summary>
    public Solver? Solver
    {
        get;
        init =>
            field =
                value is not { } solver || Enum.IsDefined(solver)
                    ? value
                    : throw Outside(value, "a known solver", nameof(Solver));
    }

    /// <summary>
    /// The effort of polishing by swaps, from 0 for none to 1,000. Unless set, 1, or 0 if a solver is named.
    /// </summary>
    public double? Polish
    {
        get;
        init =>
            field = value is null or (>= 0 and <= Limits.PolishEffort)
                ? value
                : throw Outside(value, $"from 0 to {Limits.PolishEffort}", nameof(Polish));
    }

    /// <summary>
    /// How many items the summary holds beyond its own, for the requests that it cannot serve; none unless set.
    /// </summary>
    public int Reserve
    {
        get;
        init =>
            field = value is >= 0 and <= Limits.Reserve
                ? value
                : throw Outside(value, $"from 0 to {Limits.Reserve}", nameof(Reserve));
    }

    /// <summary>Fixes every random choice. Unless set, each summary gets a fresh one.</summary>
    public long? Seed { get; init; }

    internal Recipe Applied(Recipe recipe) =>
        recipe with
        {
            Deletions = Deletions,
            Algorithm = Algorithm,
            Epsilon = Epsilon,
            Rehearse = Rehearse,
            Solver = Solver,
            Polish = Polish,
            Reserve = Reserve > 0 ? Reserve : null,
            Seed = Seed,
        };

    private static ArgumentOutOfRangeException Outside(object value, string range, string name) =>
        new(name, value, $"It must be {range}.");
}
