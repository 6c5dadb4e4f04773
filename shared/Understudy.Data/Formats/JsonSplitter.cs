using System.Buffers;
using System.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// Cuts JSON text into whole values without parsing them, so that one record at a time is in memory and its line is
/// known. On the way it turns NaN and Infinity, which Python writes and JSON lacks, into null.
/// </summary>
internal sealed class JsonSplitter(TextReader text)
{
    public const int End = -1;

    private static readonly SearchValues<char> InText = SearchValues.Create("\"\\\r\n");
    private static readonly SearchValues<char> InContainer = SearchValues.Create("\"{}[]/NI\r\n");
    private static readonly SearchValues<char> AfterScalar = SearchValues.Create(",]} \t\r\n");

    private readonly char[] buffer = new char[1 << 16];
    private readonly ArrayBufferWriter<char> value = new();
    private byte[] utf8 = [];
    private int position;
    private int length;

    public long Line { get; private set; } = 1;

    /// <summary>The next character that is no space, comma or comment, left unread.</summary>
    public int Next()
    {
        while (true)
        {
            switch (Peek())
            {
                case ' ' or '\t' or '\r' or '\n' or ',' or '\uFEFF':
                    Take();
                    break;
                case '/':
                    SkipComment();
                    break;
                case var other:
                    return other;
            }
        }
    }

    public int Take()
    {
        var letter = Peek();
        position += letter == End ? 0 : 1;
        Line += letter == '\n' || (letter == '\r' && Peek() != '\n') ? 1 : 0;
        return letter;
    }

    public bool IsAtListOfObjects()
    {
        if (Next() != '[')
        {
            return false;
        }

        buffer.AsSpan(position..length).CopyTo(buffer);
        length -= position;
        position = 0;
        length += text.Read(buffer.AsSpan(length));
        return buffer.AsSpan(1..length).TrimStart() is ['{', ..];
    }

    /// <summary>The value that starts here, as UTF-8. It is good until the next call.</summary>
    public ReadOnlySpan<byte> Value()
    {
        if (PlainLength() is > 0 and var plain)
        {
            position += plain;
            return AsUtf8(buffer.AsSpan(position - plain, plain));
        }

        var line = Line;
        value.ResetWrittenCount();
        if (Peek() is not ('"' or '{' or '['))
        {
            CopyScalar(line);
        }
        else
        {
            for (var depth = Step(line); depth > 0; depth += Step(line))
            {
                if (depth > ReadLimits.JsonNesting)
                {
                    throw new InvalidInputException(
                        $"The record on line {line} is nested deeper than the limit of {ReadLimits.JsonNesting}."
                    );
                }

                CopyUntil(InContainer, line);
            }
        }

        return AsUtf8(value.WrittenSpan);
    }

    /// <summary>
    /// The length of the object that starts here, if it is like most: on one line, wholly in the buffer, and with
    /// nothing to mend. Else 0.
    /// </summary>
    private int PlainLength()
    {
        var rest = buffer.AsSpan(position..length);
        var depth = 0;
        var inText = false;
        for (var at = 0; rest is ['{', ..] && at < rest.Length && depth <= ReadLimits.JsonNesting; at++)
        {
            switch (rest[at])
            {
                case '\r' or '\n':
                case '/' or 'N' or 'I' or '\\' when !inText:
                    return 0;
                case '\\' when rest[at..] is [_, '"' or '\\', ..]:
                    at++;
                    break;
                case '"':
                    inText = !inText;
                    break;
                case '{' or '[' when !inText:
                    depth++;
                    break;
                case '}' or ']' when !inText && depth == 1:
                    return at + 1;
                case '}' or ']' when !inText:
                    depth--;
                    break;
            }
        }

        return 0;
    }

    private ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<char> json)
    {
        var most = Encoding.UTF8.GetMaxByteCount(json.Length);
        utf8 = utf8.Length < most ? new byte[most] : utf8;
        return utf8.AsSpan(0, Encoding.UTF8.GetBytes(json, utf8));
    }

    /// <summary>Copies one mark of the structure, and gives the change in depth.</summary>
    private int Step(long line)
    {
        switch (Peek())
        {
            case End:
                throw new InvalidInputException($"It is cut short: the value that starts on line {line} does not end.");
            case '"':
                CopyText(line);
                return 0;
            case '/':
                SkipComment();
                return 0;
            case 'N' or 'I':
                CopyScalar(line);
                return 0;
            default:
                var letter = (char)Take();
                value.Write([letter]);
                return letter is '{' or '[' ? 1
                    : letter is '}' or ']' ? -1
                    : 0;
        }
    }

    private void CopyText(long line)
    {
        value.Write([(char)Take()]);
        while (true)
        {
            CopyUntil(InText, line);
            var letter = Peek() is End or '\r' or '\n'
                ? throw new InvalidInputException($"On line {Line}, a text in quotes does not end.")
                : (char)Take();
            value.Write([letter]);
            if (letter == '"')
            {
                return;
            }

            value.Write([(char)Take()]);
        }
    }

    private void CopyScalar(long line)
    {
        var start = value.WrittenCount;
        value.Write([(char)Take()]);
        CopyUntil(AfterScalar, line);
        if (value.WrittenSpan[start..] is "NaN" or "Infinity" or "-Infinity")
        {
            var kept = start > 0 && value.WrittenSpan[start - 1] == '-' ? start - 1 : start;
            value.ResetWrittenCount();
            value.Advance(kept);
            value.Write("null");
        }
    }

    private void CopyUntil(SearchValues<char> stops, long line)
    {
        for (var stop = -1; stop < 0 && Peek() != End;)
        {
            var rest = buffer.AsSpan(position..length);
            stop = rest.IndexOfAny(stops);
            value.Write(stop < 0 ? rest : rest[..stop]);
            position += stop < 0 ? rest.Length : stop;
            if (value.WrittenCount > ReadLimits.LongestRow)
            {
                throw new InvalidInputException(
                    $"The record that starts on line {line} is longer than the limit of {ReadLimits.LongestRow} "
                        + "characters."
                );
            }
        }
    }

    private void SkipComment()
    {
        Take();
        var kind = Take() is var second and ('/' or '*')
            ? second
            : throw new InvalidInputException($"Line {Line} is not valid JSON: it has a stray '/'.");
        for (
            var last = 0;
            Peek() is var next && next != End && (kind == '*' || next is not ('\r' or '\n'));
            last = next
        )
        {
            if (Take() == '/' && last == '*' && kind == '*')
            {
                return;
            }
        }
    }

    private int Peek()
    {
        if (position == length)
        {
            position = 0;
            length = text.Read(buffer);
        }

        return length == 0 ? End : buffer[position];
    }
}
