using System.Buffers.Binary;

namespace Understudy.Data.Formats;

/// <summary>
/// Checks what an Arrow file says of itself before the library believes it. That reserves any length that is claimed,
/// and follows fields by recursion, so that a field that holds itself would overflow the stack and end the process.
/// </summary>
internal sealed class ArrowFraming(Stream file)
{
    // The members of the format's tables, and the sizes of its structs.
    private const int FooterSchema = 1;
    private const int FooterDictionaries = 2;
    private const int FooterBatches = 3;
    private const int MessageKind = 1;
    private const int MessageHeader = 2;
    private const int MessageBodyLength = 3;
    private const int SchemaFields = 1;
    private const int FieldChildren = 5;
    private const int DictionaryData = 1;
    private const int DictionaryIsDelta = 2;
    private const int BatchLength = 0;
    private const int BatchNodes = 1;
    private const int BatchBuffers = 2;
    private const int BatchViewBuffers = 4;
    private const int BlockBytes = 24;
    private const int NodeBytes = 16;
    private const int BufferBytes = 16;
    private const byte DictionaryKind = 2;
    private const byte BatchKind = 3;

    /// <summary>The footer's length, and ARROW1.</summary>
    private const int FileEnd = 10;

    private const int Continuation = -1;

    private long fields;

    /// <summary>Of all batches.</summary>
    public long Rows { get; private set; }

    /// <summary>Whether a dictionary comes in parts.</summary>
    public bool HasDeltas { get; private set; }

    /// <summary>Of a file: its footer, and where the schema is in that.</summary>
    public (byte[] Bytes, int Schema) Footer { get; private set; } = ([], 0);

    /// <summary>Of a file: where its dictionaries lie, and then its batches.</summary>
    public List<(long Start, long End)> Messages { get; } = [];

    /// <summary>Throws if the file is damaged, and else gives it from its start.</summary>
    public Stream Checked(bool hasFooter)
    {
        if (hasFooter)
        {
            CheckFooter();
        }
        else
        {
            CheckStream();
        }

        file.Position = 0;
        return file;
    }

    private static void CheckBatch(FlatTable batch)
    {
        batch.Longs(BatchNodes, NodeBytes);
        var buffers = batch.Longs(BatchBuffers, BufferBytes).Length;
        Require(batch.Longs(BatchViewBuffers, sizeof(long)).All(count => count <= buffers), "buffers are missing");
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    private void CheckFooter()
    {
        file.Position = file.Length - FileEnd;
        var length = NextInt();
        file.Position = file.Length - FileEnd - length;
        var bytes = Next(length);
        var footer = FlatTable.Root(bytes);
        Footer = (bytes, footer.Table(FooterSchema)?.Start ?? 0);
        CheckFields(footer.Table(FooterSchema)?.Tables(SchemaFields) ?? [], depth: 0);
        foreach (
            var start in footer.Longs(FooterDictionaries, BlockBytes).Concat(footer.Longs(FooterBatches, BlockBytes))
        )
        {
            file.Position = start;
            NextMessage();
            Messages.Add((start, file.Position));
        }
    }

    private void CheckStream()
    {
        CheckFields(NextMessage()?.Table(MessageHeader)?.Tables(SchemaFields) ?? [], depth: 0);
        while (file.Position < file.Length && NextMessage() is not null)
        {
            // Each is checked as it is read.
        }
    }

    private void CheckFields(FlatTable[] some, int depth)
    {
        fields += some.Length;
        Require(
            depth <= ReadLimits.JsonNesting && fields <= 2 * ReadLimits.Columns,
            "its fields are too many or nested too deep"
        );
        Array.ForEach(some, field => CheckFields(field.Tables(FieldChildren), depth + 1));
    }

    /// <summary>Checks a message and passes over its body; null at the end of the stream.</summary>
    private FlatTable? NextMessage()
    {
        var length = NextInt() is not Continuation and var plain ? plain : NextInt();
        if (length == 0)
        {
            return null;
        }

        var message = FlatTable.Root(Next(length));
        var kind = message.Byte(MessageKind);
        var header = message.Table(MessageHeader);
        var batch = kind switch
        {
            DictionaryKind => header?.Table(DictionaryData),
            BatchKind => header,
            _ => null,
        };
        HasDeltas |= kind == DictionaryKind && header?.Byte(DictionaryIsDelta) > 0;
        Rows += kind == BatchKind ? header?.Long(BatchLength) ?? 0 : 0;
        if (batch is not null)
        {
            CheckBatch(batch.Value);
        }

        file.Seek(Remaining(message.Long(MessageBodyLength)), SeekOrigin.Current);
        return message;
    }

    private int NextInt() => BinaryPrimitives.ReadInt32LittleEndian(Next(sizeof(int)));

    private byte[] Next(int length)
    {
        var bytes = new byte[Remaining(length)];
        file.ReadExactly(bytes);
        return bytes;
    }

    private long Remaining(long length)
    {
        Require(length >= 0 && length <= file.Length - file.Position, "it ends within a message");
        return length;
    }
}
