namespace Understudy.Problems;

/// <summary>How a swapping algorithm is tuned.</summary>
/// <param name="Gamma">The paper's γ: a row evicts another only with 1 + γ times its weight.</param>
/// <param name="TakeChance">The paper's p: the chance that a row is not passed over.</param>
internal readonly record struct Swapping(double Gamma, double TakeChance)
{
    private static readonly Swapping Monotone = new(1, 1);

    /// <summary>
    /// Phase I tunes for the recipe's solver; for twin greedy if it names none, or one without a bound.
    /// </summary>
    public static Swapping OfStreaming(Parameters parameters) =>
        parameters.Monotone
            ? Monotone
            : Tuned(
                Guarantee.Beta(parameters.Solver ?? Solver.TwinGreedy, monotone: false, sizeOnly: false)
                    ?? Guarantee.TwinBeta
            );

    /// <summary>A cascade's answer is a stream's own solution, so no solver adds to its loss.</summary>
    public static Swapping OfCascade(Parameters parameters) => parameters.Monotone ? Monotone : Tuned(0);

    /// <summary>
    /// The γ that minimizes (2 + γ + 1/γ + β) / (1 − p) with p = 1/(γ + 2), to three decimals. The derivative has the
    /// sign of γ² − 2 − βγ²/(γ + 1)², so the minimum is where γ = √(2 + βγ²/(γ + 1)²), which iteration finds.
    /// </summary>
    private static Swapping Tuned(double beta)
    {
        double gamma = 1;
        for (var i = 0; i < 50; i++)
        {
            var share = gamma / (gamma + 1);
            gamma = Math.Sqrt(2 + (beta * share * share));
        }

        gamma = Math.Round(gamma, 3);
        return new(gamma, 1 / (gamma + 2));
    }
}
