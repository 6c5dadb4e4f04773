using System.Runtime.ExceptionServices;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>
/// Calls a format's library. Given a damaged file, those throw exceptions of every kind, which must become refusals,
/// while a failure of the stream beneath (a disk, a blob) must stay what it is, so that the read is tried again.
/// </summary>
internal class ForeignReader(Stream inner, string format) : Stream
{
    // Kept, because native code hands it back as a mere message.
    private ExceptionDispatchInfo? streamFailure;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public T Call<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InvalidInputException or OperationCanceledException))
        {
            streamFailure?.Throw();
            var problem =
                error is OutOfMemoryException
                    ? "It needs more memory than there is, or is damaged"
                    : $"It is damaged, cut short, or a kind of {format} file that cannot be read";
            throw new InvalidInputException($"{problem} ({Names.Shorten(error.Message, 200)})", $"{problem}.");
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        try
        {
            // Some libraries take a short read for the end of the file.
            return inner.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (Exception error)
        {
            streamFailure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
