using System.Text;
using System.Text.Unicode;
using Understudy.Data.Streams;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Text;

/// <summary>
/// Turns bytes into text: by the byte-order mark, else as the recipe says, else as UTF-8 with Windows-1252 for what is
/// not.
/// </summary>
internal static class TextDecoding
{
    private const int SampleBytes = 1 << 18;

    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static TextSource Open(Stream stream, string? declared, FileReport report)
    {
        var head = Peeking.Peek(ref stream, SampleBytes);
        var encoding = Marked(head) ?? (declared is null ? Unmarked(head) : Named(declared));
        report.Encoding = encoding.WebName;
        encoding = (Encoding)encoding.Clone();
        encoding.DecoderFallback =
            encoding is UTF8Encoding && declared is null
                ? new WesternFallback(report)
                : DecoderFallback.ExceptionFallback;
        return new(
            new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true),
            encoding.WebName
        );
    }

    private static Encoding? Marked(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Unmarked(ReadOnlySpan<byte> head)
    {
        var start = head[..Math.Min(head.Length, 4096)];
        int evenZeros = 0,
            oddZeros = 0,
            controls = 0;
        for (var i = 0; i < start.Length; i++)
        {
            evenZeros += start[i] == 0 && i % 2 == 0 ? 1 : 0;
            oddZeros += start[i] == 0 && i % 2 == 1 ? 1 : 0;
            controls += start[i] is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        if (Math.Max(evenZeros, oddZeros) > (start.Length / 4) + (8 * Math.Min(evenZeros, oddZeros)))
        {
            return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        if (controls > 2 + (start.Length / 50) || evenZeros + oddZeros > start.Length / 2)
        {
            throw new InvalidInputException(
                $"It is neither text nor of a known format ({Names.List(InputSpec.Formats)})."
            );
        }

        return IsOtherCodePage(head)
            ? throw new InvalidInputException(
                "Its encoding is neither UTF-8 nor Windows-1252. Name it in input.encoding (--encoding), "
                    + "such as windows-1251 or gbk."
            )
            : Encoding.UTF8;
    }

    /// <summary>Western text has an accent here and there. Other scripts have whole words of bytes above 127.</summary>
    private static bool IsOtherCodePage(ReadOnlySpan<byte> text)
    {
        int inWords = 0,
            alone = 0;
        while (
            text.IndexOfAnyInRange((byte)128, (byte)255) is >= 0 and var start
            && text[start..].IndexOfAnyInRange((byte)0, (byte)127) is >= 0 and var length
        )
        {
            var run = text.Slice(start, length);
            if (!Utf8.IsValid(run))
            {
                var isWord = length >= 3 && run.ContainsAnyExcept(run[0]);
                (inWords, alone) = isWord ? (inWords + length, alone) : (inWords, alone + length);
            }

            text = text[(start + length)..];
        }

        return 2 * inWords > alone;
    }

    private static Encoding Named(string name)
    {
        try
        {
            var pages = CodePagesEncodingProvider.Instance;
            return pages.GetEncoding(name)
                ?? (int.TryParse(name.AsSpan().TrimStart("cpCP"), out var page) ? pages.GetEncoding(page) : null)
                ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                Names.Unknown(
                    "encoding",
                    name,
                    ["utf-8", "utf-16", "windows-1252", "windows-1251", "latin1", "gbk", "shift_jis"]
                )
            );
        }
    }

    private sealed class WesternFallback(FileReport report) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(report);

        private sealed class Letters(FileReport report) : DecoderFallbackBuffer
        {
            private string letters = "";
            private int next;

            public override int Remaining => letters.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                report.Encoding = "windows-1252";
                report.Warn(
                    "Bytes that are not UTF-8 were read as Windows-1252. If letters look wrong, "
                        + "set input.encoding (--encoding)."
                );
                letters = Western.GetString(bytesUnknown);
                next = 0;
                return true;
            }

            public override char GetNextChar() => next < letters.Length ? letters[next++] : '\0';

            public override bool MovePrevious() => next > 0 && next-- > 0;
        }
    }
}
