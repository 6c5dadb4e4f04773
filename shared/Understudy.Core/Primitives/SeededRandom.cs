namespace Understudy.Primitives;

/// <summary>
/// Random numbers that stay the same across .NET versions, and whose whole state is one number to checkpoint.
/// </summary>
internal sealed class SeededRandom(ulong state)
{
    public SeededRandom(long seed, string purpose)
        : this(Hashing.Order(seed, 0, Hashing.Key(purpose))) { }

    public ulong State { get; private set; } = state;

    public ulong NextBits() => Hashing.Mix(State += 0x9E3779B97F4A7C15);

    public int Next(int below) => (int)Math.BigMul(NextBits(), (ulong)below, out _);

    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        var shuffled = items.ToArray();
        for (var i = shuffled.Length - 1; i > 0; i--)
        {
            var other = Next(i + 1);
            (shuffled[i], shuffled[other]) = (shuffled[other], shuffled[i]);
        }

        return shuffled;
    }
}
