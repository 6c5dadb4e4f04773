namespace Understudy.Problems;

/// <summary>What Phase I is run with.</summary>
/// <param name="Rank">The paper's k.</param>
/// <param name="Deletions">The paper's d.</param>
internal sealed record Parameters(
    Algorithm Algorithm,
    int Rank,
    int Deletions,
    double Epsilon,
    bool Monotone,
    Solver? Solver,
    long Seed
)
{
    /// <summary>Gains below this have no level: powers of 1+ε lose their precision near the smallest doubles.</summary>
    public const double SmallestGain = 1e-290;

    public static double DefaultEpsilon(bool monotone) => monotone ? 0.5 : 0.3;

    /// <summary>The fewest rows that a draw is made from.</summary>
    public int Cap =>
        (int)
            Math.Max(
                1,
                Math.Ceiling(
                    ((Algorithm == Algorithm.Centralized && !Monotone ? Rank + Deletions : Deletions) / Epsilon) - 1e-9
                )
            );

    /// <summary>τ = (1+ε)^level.</summary>
    public double Threshold(int level) => Math.Pow(1 + Epsilon, level);

    /// <summary>The highest level whose threshold a positive <paramref name="gain"/> reaches.</summary>
    public int Level(double gain)
    {
        var level = (int)Math.Floor(Math.Log(gain) / Math.Log(1 + Epsilon));
        return Threshold(level + 1) <= gain ? level + 1
            : Threshold(level) > gain ? level - 1
            : level;
    }
}
