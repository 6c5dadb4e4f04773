using System.Buffers;

namespace Understudy.Data.Numbers;

/// <summary>Reads a fingerprint: a vector written as a string of 0s and 1s, or in hex.</summary>
internal static class BitText
{
    /// <summary>From here on, digits that start with a 1 are beyond the largest number that is read.</summary>
    public const int Shortest = 16;

    /// <summary>Below the 42 digits of MACCS keys, and above most ids.</summary>
    public const int ShortestHex = 40;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789abcdefABCDEF"u8);

    public static bool IsHex(ReadOnlySpan<byte> cell, int shortest) =>
        cell.Length >= shortest && !cell.ContainsAnyExcept(HexDigits);

    /// <summary>The same as 0s and 1s.</summary>
    public static byte[] OfHex(ReadOnlySpan<byte> cell)
    {
        var bits = new byte[4 * cell.Length];
        for (var bit = 0; bit < bits.Length; bit++)
        {
            var digit = cell[bit / 4];
            var value = digit <= '9' ? digit - '0' : (digit | ' ') - 'a' + 10;
            bits[bit] = (byte)('0' + ((value >> (3 - (bit % 4))) & 1));
        }

        return bits;
    }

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
