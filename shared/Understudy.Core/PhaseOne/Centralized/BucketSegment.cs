namespace Understudy.PhaseOne;

/// <summary>
/// Rows of one level that were filed together. A large segment is cut along the level's hash order into parts, each a
/// <see cref="Filing"/> that ends 16 times as far on as the last: a task that soon finds enough reads only the first.
/// </summary>
/// <param name="FirstFiling">The number of its first part among the filings of that round's task.</param>
/// <param name="RowBytes">About the size of a row.</param>
internal readonly record struct BucketSegment(
    int Round,
    int Task,
    int FirstFiling,
    int Parts,
    int Level,
    int Rows,
    int RowBytes
)
{
    private const int GrowthBits = 4;

    public IEnumerable<string> FilingNames => Enumerable.Range(0, Parts).Select(FilingName);

    /// <summary>As many as leave about <paramref name="fewestRows"/> or more in the first.</summary>
    public static int PartsFor(int rows, int fewestRows) => 1 + (int.Log2(rows / fewestRows) / GrowthBits);

    public string FilingName(int part) => $"r{Round}/f{Task}-{FirstFiling + part}";

    /// <summary>The last hash order that belongs to a part.</summary>
    public ulong EndOf(int part) => ulong.MaxValue >> (GrowthBits * (Parts - 1 - part));

    public int PartOf(ulong order) => Math.Max(0, Parts - 1 - ((int)ulong.LeadingZeroCount(order) / GrowthBits));
}
