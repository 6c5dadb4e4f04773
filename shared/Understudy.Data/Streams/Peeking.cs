namespace Understudy.Data.Streams;

/// <summary>Looks ahead in streams that may be pipes.</summary>
internal static class Peeking
{
    /// <summary>
    /// The next bytes, up to <paramref name="count"/>. Afterwards <paramref name="stream"/> is one that still has them.
    /// </summary>
    public static byte[] Peek(ref Stream stream, int count)
    {
        var head = new byte[count];
        Array.Resize(ref head, stream.ReadAtLeast(head, count, throwOnEndOfStream: false));
        if (stream.CanSeek)
        {
            stream.Position -= head.Length;
        }
        else
        {
            stream = new Replay(head, stream);
        }

        return head;
    }

    /// <summary>
    /// The rest of the stream in a temporary file, for formats that are read out of order; null if it can be sought as
    /// it is.
    /// </summary>
    public static FileStream? SpoolUnlessSeekable(Stream stream)
    {
        if (stream.CanSeek && stream.Position == 0)
        {
            return null;
        }

        var spool = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Delete,
            1 << 16,
            FileOptions.DeleteOnClose
        );
        try
        {
            if (!OperatingSystem.IsWindows())
            {
                // Unlinked at once, the rows do not outlive even a killed process.
                File.Delete(spool.Name);
            }

            stream.CopyTo(spool);
            spool.Position = 0;
            return spool;
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    private sealed class Replay(ReadOnlyMemory<byte> head, Stream rest) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            if (head.IsEmpty)
            {
                return rest.Read(buffer);
            }

            var count = Math.Min(head.Length, buffer.Length);
            head.Span[..count].CopyTo(buffer);
            head = head[count..];
            return count;
        }
    }
}
