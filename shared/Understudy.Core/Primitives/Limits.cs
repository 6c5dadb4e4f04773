namespace Understudy.Primitives;

/// <summary>The engine's limits, set above real use.</summary>
internal static class Limits
{
    /// <summary>The most picks from a summary, and from data unless a size says more.</summary>
    public const int Size = 10_000;

    public const int SizeFromData = 1_000_000;
    /// <summary>The most numbers that a kernel's reference rows may have in all.</summary>
    public const int KernelNumbers = 1 << 29;

    public const int Deletions = 100_000;
    public const int Reserve = 1 << 22;
    public const double PolishEffort = 1000;
    public const double SmallestEpsilon = 0.001;
}
