namespace Understudy.Data.Numbers;

/// <summary>Reads a fingerprint: a vector written as a string of 0s and 1s.</summary>
internal static class BitText
{
    /// <summary>From here on, digits that start with a 1 are beyond the largest number that is read.</summary>
    public const int Shortest = 16;

    public static bool IsBits(ReadOnlySpan<byte> cell, int shortest) =>
        cell.Length >= shortest && !cell.ContainsAnyExcept((byte)'0', (byte)'1');

    public static void Read(ReadOnlySpan<byte> cell, List<double> numbers)
    {
        numbers.Clear();
        foreach (var digit in cell)
        {
            numbers.Add(digit - '0');
        }
    }
}
