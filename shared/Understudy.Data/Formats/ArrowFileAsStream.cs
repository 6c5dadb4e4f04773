using System.Buffers.Binary;
using Understudy.Data.Streams;

namespace Understudy.Data.Formats;

/// <summary>
/// The messages that an Arrow file's footer lists, in the stream format. The library's reader of files adds every delta
/// to its dictionary again for each batch, and its reader of streams does not.
/// </summary>
internal sealed class ArrowFileAsStream(Stream file, ArrowFraming framing) : ForwardStream
{
    private readonly Queue<(long Start, long End)> messages = new(framing.Messages);
    private ReadOnlyMemory<byte> schema = SchemaMessage(framing.Footer.Bytes, framing.Footer.Schema);
    private (long Start, long End) rest;

    public override int Read(Span<byte> buffer)
    {
        if (!schema.IsEmpty)
        {
            var copied = Math.Min(buffer.Length, schema.Length);
            schema.Span[..copied].CopyTo(buffer);
            schema = schema[copied..];
            return copied;
        }

        if (rest.Start == rest.End && !messages.TryDequeue(out rest))
        {
            return 0;
        }

        file.Position = rest.Start;
        var count = file.Read(buffer[..(int)Math.Min(buffer.Length, rest.End - rest.Start)]);
        rest.Start += count;
        return count;
    }

    /// <summary>A message that points into the footer, since not every writer also starts with the schema.</summary>
    private static byte[] SchemaMessage(byte[] footer, int schemaAt)
    {
        const int LengthAt = 4;
        const int PointerAt = 28;
        byte[] head =
        [
            .. (byte[])[0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0], // The mark of a message, and its length.
            .. (byte[])[16, 0, 0, 0], // Where its table is.
            .. (byte[])[10, 0, 12, 0, 8, 0, 10, 0, 4, 0, 0, 0], // Where that has its version, kind and header.
            .. (byte[])[12, 0, 0, 0, 0, 0, 0, 0, 4, 0, 1, 0], // The table: version 5, with a schema.
            .. new byte[4],
        ];
        byte[] message = [.. head, .. footer];
        BinaryPrimitives.WriteInt32LittleEndian(message.AsSpan(LengthAt), message.Length - LengthAt - sizeof(int));
        BinaryPrimitives.WriteInt32LittleEndian(message.AsSpan(PointerAt), head.Length + schemaAt - PointerAt);
        return message;
    }
}
