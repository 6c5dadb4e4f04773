namespace Understudy.Primitives;

/// <summary>The engine's limits, set above real use.</summary>
internal static class Limits
{
    public const int Size = 10_000;
    public const int Deletions = 100_000;
    public const int Reserve = 1 << 22;
    public const double PolishEffort = 1000;
    public const double SmallestEpsilon = 0.001;
}
