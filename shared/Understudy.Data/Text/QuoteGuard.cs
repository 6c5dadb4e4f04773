using System.Runtime.CompilerServices;

namespace Understudy.Data.Text;

/// <summary>
/// Stands before the CSV parser, which takes any quote for the start of a quoted cell and would swallow the rows after
/// <c>5" nail</c>. It hides the quotes in the middle of a cell, and refuses a quote that is never closed and a line
/// that never ends.
/// </summary>
/// <param name="separator">Null if no cell is quoted.</param>
internal sealed class QuoteGuard(TextReader text, char? separator) : TextReader
{
    /// <summary>What a hidden quote becomes: a code point that Unicode keeps for such private use.</summary>
    public const char Hidden = '\uFDD0';

    private State state;
    private bool atCellStart = true;
    private bool afterReturn;
    private long line = 1;
    private long openedOn;
    private long rowLength;

    private enum State
    {
        Plain,
        Quoted,
        Closed,
    }

    public bool HasHidden { get; private set; }

    public static int LineEndsIn(ReadOnlySpan<char> text) =>
        text.ContainsAny('\r', '\n') ? text.Count('\n') + text.Count('\r') - text.Count("\r\n") : 0;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var rest = buffer[..text.Read(buffer[..Math.Min(buffer.Length, 1 << 16)])];
        var count = rest.Length;
        if (count == 0 && !buffer.IsEmpty && state == State.Quoted)
        {
            throw Unclosed();
        }

        while (separator is not null && rest.IndexOf('"') is >= 0 and var quote)
        {
            Pass(rest[..quote]);
            Quote(ref rest[quote]);
            rest = rest[(quote + 1)..];
        }

        Pass(rest);
        return count;
    }

    private void Quote(ref char quote)
    {
        if (state == State.Plain && !atCellStart)
        {
            quote = Hidden;
            HasHidden = true;
        }
        else
        {
            openedOn = state == State.Plain ? line : openedOn;
            state = state == State.Quoted ? State.Closed : State.Quoted;
        }

        atCellStart = false;
        afterReturn = false;
        rowLength++;
    }

    /// <summary>Goes over text without quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(ReadOnlySpan<char> span)
    {
        if (span.IsEmpty)
        {
            return;
        }

        // Text right after a closing quote, lines below the opening one, shows that the two are no pair.
        if (state == State.Closed && line > openedOn && span.TrimStart(' ') is [var next, ..] && !EndsCell(next))
        {
            throw Unclosed();
        }

        state = state == State.Closed ? State.Plain : state;
        atCellStart = span.TrimEnd(' ') is [.., var last] ? EndsCell(last) : atCellStart;
        var lastLineEnd = span.LastIndexOfAny('\r', '\n');
        rowLength += state == State.Plain && lastLineEnd >= 0 ? span.IndexOfAny('\r', '\n') : span.Length;
        if (rowLength > ReadLimits.LongestRow)
        {
            throw state == State.Quoted ? Unclosed() : ReadLimits.RowTooLong(line);
        }

        if (lastLineEnd >= 0)
        {
            line += LineEndsIn(span) - (afterReturn && span[0] == '\n' ? 1 : 0);
            rowLength = state == State.Plain ? span.Length - lastLineEnd - 1 : rowLength;
        }

        afterReturn = span[^1] == '\r';
    }

    private bool EndsCell(char letter) => letter == separator || letter is '\r' or '\n';

    private InvalidInputException Unclosed() =>
        new(
            $"The quote that opens a cell on line {openedOn} is not closed. Inside a quoted cell, "
                + "a quote is written twice."
        );
}
