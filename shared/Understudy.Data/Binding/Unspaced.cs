using System.Text;

namespace Understudy.Data.Binding;

/// <summary>The scripts that put no spaces between words: Chinese, Japanese, Thai, Lao, Khmer and Burmese.</summary>
internal static class Unspaced
{
    public static bool Has(Rune letter) =>
        letter.Value
            is (>= 0x0E00 and <= 0x0EFF)
                or (>= 0x1000 and <= 0x109F)
                or (>= 0x1780 and <= 0x17FF)
                or (>= 0x3005 and <= 0x3007)
                or (>= 0x3040 and <= 0x30FF)
                or (>= 0x3400 and <= 0x9FFF)
                or (>= 0xF900 and <= 0xFAFF)
                or (>= 0xFF66 and <= 0xFF9F)
                or (>= 0x20000 and <= 0x3FFFF);

    public static int CountIn(ReadOnlySpan<byte> text)
    {
        var count = 0;
        while (text.IndexOfAnyInRange((byte)0xE0, (byte)0xF4) is >= 0 and var at)
        {
            Rune.DecodeFromUtf8(text[at..], out var letter, out var length);
            count += Has(letter) ? 1 : 0;
            text = text[(at + length)..];
        }

        return count;
    }
}
