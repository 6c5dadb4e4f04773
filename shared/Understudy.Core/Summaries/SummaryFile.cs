using System.Buffers.Binary;
using System.IO.Hashing;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Summaries;

/// <summary>
/// The envelope of a summary, as file and as blob, little-endian: 12 bytes of magic, the format's version in 4,
/// the <see cref="SummaryContents"/>, and XXH3-64 of all that in 8.
/// </summary>
internal static class SummaryFile
{
    public const int Format = 2;

    private const int HeaderLength = 16;
    private const int ChecksumLength = 8;

    /// <summary>As in PNG, the high byte and the line ends show a file that was handled as text.</summary>
    private static ReadOnlySpan<byte> Magic =>
        [0x89, (byte)'U', (byte)'N', (byte)'D', (byte)'S', (byte)'T', (byte)'D', (byte)'Y', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>
    /// Near enough counts, so that a summary that is cut or altered even here is refused as one, and not read as data.
    /// </summary>
    public static bool HasMagic(ReadOnlySpan<byte> start)
    {
        var compared = Math.Min(start.Length, Magic.Length);
        var differing = 0;
        for (var i = 0; i < compared; i++)
        {
            differing += start[i] == Magic[i] ? 0 : 1;
        }

        return compared > 0 && differing <= compared / 3;
    }

    public static ReadOnlyMemory<byte> Write(SummaryContents contents)
    {
        var writer = new ByteWriter(
            (int)Math.Min(1 << 30, contents.Rows.Bytes + contents.Problem.Fit.Reference.Bytes + 65_536)
        );
        foreach (var mark in Magic)
        {
            writer.Value(mark);
        }

        writer.Value(Format);
        contents.Write(writer);
        writer.Value(XxHash3.HashToUInt64(writer.Written.Span));
        return writer.Written;
    }

    /// <summary>Stops after the first bytes of anything that is no summary.</summary>
    public static ReadOnlyMemory<byte> ReadAll(Stream stream)
    {
        var start = new byte[HeaderLength];
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!HasMagic(start.AsSpan(0, length)))
        {
            return start.AsMemory(0, length);
        }

        using var all = new MemoryStream(
            stream.CanSeek ? (int)Math.Clamp(stream.Length - stream.Position + length, 0, 1 << 30) : 0
        );
        all.Write(start, 0, length);
        stream.CopyTo(all);
        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }

    public static SummaryContents Read(ReadOnlyMemory<byte> bytes, Model? own)
    {
        var span = bytes.Span;
        if (!HasMagic(span))
        {
            throw new InvalidInputException("This is not an Understudy summary.");
        }

        if (
            span.Length < HeaderLength + ChecksumLength
            || !span.StartsWith(Magic)
            || XxHash3.HashToUInt64(span[..^ChecksumLength])
                != BinaryPrimitives.ReadUInt64LittleEndian(span[^ChecksumLength..])
        )
        {
            throw new InvalidInputException(
                "The summary is damaged: it was cut short or altered, and its checksum does not match."
            );
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(span[Magic.Length..]) is not (>= 1 and <= Format) and var format)
        {
            throw new InvalidInputException(
                $"The summary has format {format}, and this version of Understudy reads up to {Format}. "
                    + $"Update Understudy."
            );
        }

        var reader = new ByteReader(bytes[HeaderLength..^ChecksumLength]);
        var contents = SummaryContents.Read(reader, own);
        ByteReader.Require(reader.AtEnd, "there is more after its end");
        return contents;
    }

    /// <summary>A name that the same contents always get.</summary>
    public static string NameOf(SummaryContents contents) =>
        Convert.ToHexStringLower(Write(contents).Span[^ChecksumLength..]);
}
