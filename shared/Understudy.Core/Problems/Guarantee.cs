using Understudy.Constraints;

namespace Understudy.Problems;

/// <summary>
/// Bounds on the best possible ÷ the expected value, under at most d deletions that ignore the summary. Those of
/// streaming and exchange are proven in docs/algorithms.md, and the others are published.
/// </summary>
internal static class Guarantee
{
    public const double TwinBeta = 4;
    private const double ContinuousBeta = Math.E / (Math.E - 1);

    /// <summary>The bound at the real ε; null where there is none.</summary>
    /// <param name="parameters">What Phase I ran with.</param>
    /// <param name="ran">
    /// A solver that ran in Phase II. The answer is no worse than its result, whichever set won.
    /// </param>
    /// <param name="sizeOnly">Whether the size is the only constraint.</param>
    public static double? Factor(Parameters parameters, Solver ran, bool sizeOnly)
    {
        var epsilon = parameters.Epsilon;
        var beta = Beta(ran, parameters.Monotone, sizeOnly);
        var robustness = (1 + epsilon) / (1 - epsilon);
        return (parameters.Algorithm, parameters.Monotone) switch
        {
            (Algorithm.Centralized, true) => Over(((2 + epsilon) * robustness) + beta, 1 - epsilon),
            (Algorithm.Centralized, false) => Over(((2 + epsilon) * robustness) + beta, 1 - (2 * epsilon)),
            (Algorithm.Streaming, _) => OfStreaming(parameters, beta),

            // The rivals' bounds rest on their own repair, which Phase II always runs, and not on the solver.
            (Algorithm.Exchange, true) => Over(4, 1 - (2 * epsilon)),
            (Algorithm.Cascade, true) => 4,

            // Which stream of a subsampled cascade stays whole depends on its own coins, so its bound in expectation
            // does not carry over.
            _ => null,
        };
    }

    /// <summary>
    /// The proofs need a matroid. Minimums on one column are one, but meeting them adds rows, which is harmless only
    /// to a monotone f.
    /// </summary>
    public static bool Covers(Feasibility constraint, Parameters parameters) =>
        constraint is Matroid && (constraint.Rules is null || parameters.Monotone);

    /// <summary>The paper's β: the solver's own bound, without deletions; null where there is none.</summary>
    public static double? Beta(Solver solver, bool monotone, bool sizeOnly) =>
        solver switch
        {
            Solver.Greedy when monotone => sizeOnly ? ContinuousBeta : 2,
            Solver.ContinuousGreedy when monotone => ContinuousBeta,
            Solver.TwinGreedy => TwinBeta,
            Solver.MeasuredGreedy => Math.E,
            Solver.AidedGreedy => 2.597,
            _ => null,
        };

    private static double? OfStreaming(Parameters parameters, double? beta)
    {
        var epsilon = parameters.Epsilon;
        var (gamma, takeChance) = Swapping.OfStreaming(parameters);
        var deletedShare = epsilon * (1 + epsilon) / (1 + (epsilon * epsilon)); // δ
        var survivingShare = 1 - ((1 + (1 / gamma)) * deletedShare); // s
        var swappingLoss = Over(2 + gamma + (1 / gamma), survivingShare);
        var samplingLoss = parameters.Monotone ? 0 : takeChance;
        return Over(swappingLoss + beta, (1 / (1 + epsilon)) - samplingLoss);
    }

    private static double? Over(double? loss, double divisor) => divisor > 0 ? loss / divisor : null;
}
