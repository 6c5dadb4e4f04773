using System.IO.Compression;

namespace Understudy.Data.Streams;

/// <summary>
/// Unzips within the limits, and refuses a cut file. <see cref="GZipStream"/> would just end early, so a known one-byte
/// member is fed to it after the file: that comes out as it went in only if the file was whole.
/// </summary>
internal sealed class GunzipStream : ForwardStream
{
    private const byte Seal = 0xFF;
    private readonly SealedSource source;
    private readonly GZipStream gzip;
    private long unzipped;

    public GunzipStream(Stream zipped)
    {
        source = new(zipped);
        gzip = new(source, CompressionMode.Decompress);
    }

    public static bool HasMagic(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    public override int Read(Span<byte> buffer)
    {
        if (source.Ended || buffer.IsEmpty)
        {
            return 0;
        }

        try
        {
            var count = gzip.Read(buffer);
            if (source.Ended || count == 0)
            {
                return count == 1 && buffer[0] == Seal && gzip.ReadByte() < 0 ? 0 : throw new InvalidDataException();
            }

            ReadLimits.CheckUnzipped(source.Count, unzipped += count);
            return count;
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException("Its gzip data is cut short or damaged.", inner: error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        source.Dispose();
        base.Dispose(disposing);
    }

    private sealed class SealedSource(Stream zipped) : ForwardStream
    {
        public long Count { get; private set; }

        public bool Ended { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = Ended ? 0 : zipped.Read(buffer);
            Count += count;
            if (count > 0 || Ended)
            {
                return count;
            }

            Ended = true;
            using var member = new MemoryStream();
            using (var writer = new GZipStream(member, CompressionMode.Compress, leaveOpen: true))
            {
                writer.WriteByte(Seal);
            }

            member.Position = 0;
            return member.Read(buffer);
        }
    }
}
