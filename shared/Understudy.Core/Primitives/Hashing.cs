using System.IO.Hashing;
using System.Text;

namespace Understudy.Primitives;

/// <summary>The hashes that identify rows and labels and fix random choices. Stored summaries depend on them.</summary>
internal static class Hashing
{
    /// <summary>A row's key. Ids are compared exactly.</summary>
    public static ulong Key(ReadOnlySpan<byte> utf8) => XxHash3.HashToUInt64(utf8);

    public static ulong Key(ReadOnlySpan<char> text)
    {
        var most = Encoding.UTF8.GetMaxByteCount(text.Length);
        var utf8 = most <= 512 ? stackalloc byte[most] : new byte[most];
        return Key(utf8[..Encoding.UTF8.GetBytes(text, utf8)]);
    }

    /// <summary>The token of a group value, label or word, whatever its case, spacing and Unicode form.</summary>
    public static ulong Label(string text) => Key(Fold(text));

    /// <summary>The one spelling of texts that differ only in case, spacing or Unicode form.</summary>
    public static string Fold(string text)
    {
        // Through UTF-8 first, because Normalize throws on a lone surrogate.
        var normal = Ascii.IsValid(text)
            ? text
            : Encoding
                .UTF8.GetString(Encoding.UTF8.GetBytes(text))
                .Replace('\uFFFE', '\uFFFD')
                .Normalize(NormalizationForm.FormKC);
        return string.Join(' ', normal.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();
    }

    /// <summary>
    /// A row's place in the random order that <paramref name="seed"/> and <paramref name="purpose"/> fix.
    /// </summary>
    public static ulong Order(long seed, long purpose, ulong key) => Mix(Mix(Mix((ulong)seed) ^ (ulong)purpose) ^ key);

    /// <summary>SplitMix64's step, a bijection.</summary>
    public static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
