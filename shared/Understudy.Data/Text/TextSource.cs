using System.Text;

namespace Understudy.Data.Text;

/// <summary>A file's text, whose start can be looked at before it is read. Every line end comes as it is.</summary>
internal sealed class TextSource : TextReader
{
    private const int SampleLength = 1 << 16;
    private const int SampleLines = 12;
    private readonly TextReader rest;
    private readonly string encoding;
    private readonly string head;
    private int position;

    public TextSource(TextReader text, string encoding)
    {
        rest = text;
        this.encoding = encoding;
        var start = new StringBuilder();
        var buffer = new char[SampleLength];
        var lines = 0;
        var ended = false;
        while (!ended && (start.Length < SampleLength || lines < SampleLines) && start.Length <= ReadLimits.LongestRow)
        {
            var count = ReadRest(buffer);
            start.Append(buffer, 0, count);
            lines += Math.Max(buffer.AsSpan(0, count).Count('\n'), buffer.AsSpan(0, count).Count('\r'));
            ended = count == 0;
        }

        // A file that was given a byte-order mark twice has one left.
        head = start.ToString().TrimStart('\uFEFF');
        var lastLineEnd = head.AsSpan().LastIndexOfAny('\r', '\n');
        Sample = ended || lastLineEnd < 0 ? head : head[..lastLineEnd];
    }

    /// <summary>The first lines, whole.</summary>
    public string Sample { get; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, head.Length - position);
        head.AsSpan(position, count).CopyTo(buffer);
        position += count;
        return count > 0 ? count : ReadRest(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        rest.Dispose();
        base.Dispose(disposing);
    }

    private int ReadRest(Span<char> buffer)
    {
        try
        {
            return rest.ReadBlock(buffer);
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidInputException(
                $"It is not valid {encoding}: it is cut short, or input.encoding (--encoding) must name another."
            );
        }
    }
}
